/** How far the trial has come, and the steps that the lead can take now. */
import { useState } from "preact/hooks";
import { post } from "../../http.ts";
import { dateTime, language, say, t } from "../../i18n.ts";
import { href } from "../../shell/router.ts";
import { Button, Icon, LinkButton, Notice } from "../../ui/index.ts";
import { StateBadge, statusName } from "../badges.tsx";
import { Download } from "../parts.tsx";
import { drafts } from "./comments.ts";
import { useDossier, type Dossier } from "./dossier.ts";
import { ReturnDialog } from "./ReturnDialog.tsx";

function questions({ page, url, ask }: Dossier) {
  const { version, amendment, approved } = page;
  const verdict = statusName(page.evaluation.verdict);
  const report = approved?.detail.subject;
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
        `整批结论：${verdict}。此后如有新数据到达，须重新审核。`,
        `The verdict is: ${verdict}. If readings arrive after this, the trial needs another review.`,
      ),
      t("确认审核", "Confirm the review"),
      "review",
    ),
    approve: put(
      t("批准并签发", "Approve and issue"),
      t(
        `整批结论：${verdict}。批准后，数据、规则版本、判定和报告都将冻结。${amendment ? `报告 ${report} 将被取代。` : ""}`,
        `The verdict is: ${verdict}. Approval freezes the readings, the rule version, the evaluation and the report.` +
          (amendment ? ` Report ${report} will be superseded.` : ""),
      ),
      t("确认批准", "Confirm the approval"),
      "approve",
    ),
    amend: put(
      t("发起更正", "Open an amendment"),
      t(
        `迟到数据将被纳入，并按现行规则重新判定，之后须再次审核和批准。在那之前，报告 ${report} 仍然有效。`,
        `Late readings are admitted and the trial is judged by today's rules. It must be reviewed and approved again; until then report ${report} stands.`,
      ),
      t("确认发起", "Open it"),
      "open-amendment",
      t("更正原因（将印在报告上）", "Reason (printed on the report)"),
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

function Signatures() {
  const { page, nameOf } = useDossier();
  const steps = [
    [t("提交", "Submitted"), page.submitted],
    [t("审核", "Reviewed"), page.review_stale ? null : page.reviewed],
    [t("批准", "Approved"), page.state === "approved" ? page.approved : null],
  ] as const;
  return (
    <ol class="desk-steps">
      {steps.map(([name, entry]) => (
        <li key={name} class={entry ? "desk-done" : undefined}>
          <b>
            {entry && <Icon name="check" />} {name}
          </b>
          <span>{entry ? nameOf(entry.actor) : "—"}</span>
          {entry && <span class="muted">{dateTime(entry.at)}</span>}
        </li>
      ))}
    </ol>
  );
}

export function SignOff() {
  const dossier = useDossier();
  const { page, url, open } = dossier;
  const [returning, setReturning] = useState(false);
  const { state, amendment, obstacles } = page;
  const atDesk = state === "submitted" || state === "reviewed";
  const blocked = obstacles.length > 0;
  const comments = drafts(page.id).length;
  const step = questions(dossier);
  return (
    <section class="desk-panel desk-signoff stack">
      <div class="row">
        <h2 class="grow">
          {state === "approved" ? page.approved?.detail.subject : t("审核与批准", "Sign-off")}
        </h2>
        <StateBadge state={state} />
      </div>
      {page.merged_into ? (
        <p>
          {t(
            "本试验已并入另一项试验，以下内容仅供查阅。",
            "This trial was merged into another. It is kept for reference.",
          )}
        </p>
      ) : (
        <Signatures />
      )}
      {amendment && (
        <Notice tone="info" icon="edit">
          {t(`正在更正报告 ${amendment.detail.subject}：`, `Amending report ${amendment.detail.subject}: `)}
          {amendment.detail.reason}
        </Notice>
      )}
      {page.review_stale && (
        <Notice tone="warn">
          {t("审核之后试验有了变化，须重新审核。", "The trial changed after its review, and needs another.")}
        </Notice>
      )}
      {atDesk && blocked && (
        <p class="muted small">
          <Icon name="lock" /> {obstacles.map(({ text }) => say(text)).join(t("", " "))}
        </p>
      )}
      {atDesk && !page.lab_named && (
        <Notice tone="warn">
          <a href="#/lab">{t("签发报告前，请先填写实验室名称", "Name the lab before issuing a report")}</a>
        </Notice>
      )}
      <div class="row desk-actions">
        {page.merged_into && (
          <LinkButton kind="primary" href={href("desk", page.merged_into)}>
            {t("打开合并后的试验", "Open the merged trial")}
          </LinkButton>
        )}
        {amendment && (
          <Button kind="quiet" onClick={step.drop}>
            {t("放弃更正", "Drop the amendment")}
          </Button>
        )}
        {open && !atDesk && <Button onClick={step.submit}>{t("代为提交", "Submit for the testers")}</Button>}
        {atDesk && (
          <Button icon="undo" onClick={() => setReturning(true)}>
            {comments ? t(`退回（${comments} 条意见）`, `Return (${comments})`) : t("退回", "Return")}
          </Button>
        )}
        {state === "submitted" && (
          <Button kind="primary" icon="check" disabled={blocked} onClick={step.review}>
            {t("审核通过", "Mark as reviewed")}
          </Button>
        )}
        {state === "reviewed" && (
          <Button kind="primary" icon="lock" disabled={blocked || !page.lab_named} onClick={step.approve}>
            {t("批准并签发", "Approve and issue")}
          </Button>
        )}
        {state === "approved" && (
          <>
            <Button icon="edit" onClick={step.amend}>
              {t("发起更正", "Open an amendment")}
            </Button>
            <Download url={`${url}/report.pdf?lang=${language.value}`}>
              {t("检验报告", "Test report")}
            </Download>
          </>
        )}
      </div>
      {returning && <ReturnDialog onClose={() => setReturning(false)} />}
    </section>
  );
}
