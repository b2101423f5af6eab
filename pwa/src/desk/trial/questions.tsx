/** What the lead is told, and asked, before each step of the sign-off. */
import { post } from "../../http.ts";
import { say, t } from "../../i18n.ts";
import { Notice } from "../../ui/index.ts";
import type { Dossier } from "./dossier.ts";

/** What would mar the report. None of it stops the approval. */
function Cautions({ page }: { page: Dossier["page"] }) {
  const missing = page.missing_photos.length;
  return (
    <>
      {missing > 0 && (
        <Notice tone="warn" icon="camera">
          {t(
            `${missing} 张照片还没有传到服务器，报告里不会有它们。`,
            `Photos that have not arrived, which the report will lack: ${missing}.`,
          )}
        </Notice>
      )}
      {page.unprintable.length > 0 && (
        <Notice tone="warn">
          {page.unprintable.map(({ message }) => (
            <p key={message.en}>{say(message)}</p>
          ))}
        </Notice>
      )}
    </>
  );
}

export function questions({ page, url, ask }: Dossier) {
  const { version } = page;
  const conclusion = say(page.evaluation.conclusion);
  const report = page.reports.at(-1)?.number;
  const current = page.reports.at(-1)?.withdrawn === null;
  const put = (title: string, body: string, confirm: string, step: string, reason?: string) => () =>
    ask({
      title,
      body: <p>{body}</p>,
      confirm,
      reason,
      work: (why) => post(`${url}/${step}`, { version, reason: why }),
    });
  return {
    submit: put(
      t("代为提交", "Submit for the testers"),
      t("报告的“编制”一栏将是你的名字。", "The report will name you as its compiler."),
      t("确认提交", "Submit"),
      "submit",
    ),
    review: put(
      t("审核通过", "Mark as reviewed"),
      t(
        `${conclusion}此后如有新数据到达，须重新审核。`,
        `${conclusion} If readings arrive after this, the trial needs another review.`,
      ) + (page.distinct_signers ? t("审核后须由另一人批准。", " Someone else must then approve it.") : ""),
      t("确认审核", "Confirm the review"),
      "review",
    ),
    approve: () =>
      ask({
        title: t("批准并签发", "Approve and issue"),
        body: (
          <>
            <p>
              {t(
                `${conclusion}批准后，数据、规则版本、判定和报告都将冻结。`,
                `${conclusion} Approval freezes the readings, the rule version, the evaluation and the report.`,
              )}
              {report && t(`报告 ${report} 将被取代。`, ` Report ${report} will be superseded.`)}
            </p>
            <Cautions page={page} />
          </>
        ),
        ticks: page.marked
          ? [
              {
                boxes: [
                  {
                    id: "unmarked",
                    label: t("本报告不加认可标志", "Leave the accreditation mark off this report"),
                  },
                ],
              },
            ]
          : [],
        confirm: t("确认批准", "Confirm the approval"),
        work: (_, unmarked) => post(`${url}/approve`, { version, mark: !unmarked.length }),
      }),
    withdraw: put(
      t("撤回报告", "Withdraw the report"),
      t(
        `报告 ${report} 将失效，不能恢复；扫描它的二维码会看到已撤回。数据和文件全部保留，以后可以重新出具一份另有编号的报告。`,
        `Report ${report} becomes void for good, and its QR code will say so. The readings and the files are kept, and a report with a new number can be issued later.`,
      ),
      t("确认撤回", "Withdraw it"),
      "withdraw",
      t("撤回原因", "Reason"),
    ),
    amend: put(
      current ? t("发起更正", "Open an amendment") : t("重新出具", "Issue anew"),
      t(
        "迟到数据将被纳入，并按现行规则重新判定，之后须再次审核和批准。",
        "Late readings are admitted and the trial is judged by today's rules. It must be reviewed and approved again.",
      ) + (current ? t(`在那之前，报告 ${report} 仍然有效。`, ` Until then report ${report} stands.`) : ""),
      t("确认发起", "Open it"),
      "open-amendment",
      t("更正原因（将印在报告上）", "Reason (printed on the report)"),
    ),
    cancel: put(
      t("作废试验", "Cancel the trial"),
      t(
        "试验将不再列出，也不出具报告。数据全部保留，以后可以恢复。",
        "It leaves the inbox and gets no report. Its readings are kept, and it can be restored.",
      ),
      t("确认作废", "Cancel the trial"),
      "cancel",
      t("理由", "Reason"),
    ),
    restore: put(
      t("恢复试验", "Restore the trial"),
      t(
        "试验回到作废前的状态，其间到达的数据将被纳入。",
        "It goes back to its former state, with the readings that have come since.",
      ),
      t("确认恢复", "Restore it"),
      "restore",
      t("理由", "Reason"),
    ),
    drop: put(
      t("放弃更正", "Drop the amendment"),
      t(
        `试验回到报告 ${report} 批准时的样子，之后的数据重新挂起。`,
        `The trial goes back to what report ${report} approved, and later readings are held again.`,
      ),
      t("确认放弃", "Drop it"),
      "drop-amendment",
      t("理由", "Reason"),
    ),
  };
}
