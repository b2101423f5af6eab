/** How far the trial has come, and the steps that the lead can take now. */
import { dateTime, language, say, t } from "../../i18n.ts";
import { href } from "../../shell/router.ts";
import { Button, Icon, LinkButton, Notice } from "../../ui/index.ts";
import { isIssued, StateBadge } from "../badges.tsx";
import { Download } from "../parts.tsx";
import { drafts } from "./comments.ts";
import { useDossier } from "./dossier.ts";
import { questions } from "./questions.tsx";
import { askToRetest, Retests } from "./Retest.tsx";
import { ReturnDialog } from "./ReturnDialog.tsx";

/** Where the lab mends what keeps it from issuing any report. */
const SETTINGS: Record<string, string> = {
  lab_unnamed: "#/lab",
  numbers_in_doubt: "#/lab/numbers",
  certificate_unusable: "#/lab/signing",
};

function Signatures() {
  const { page, nameOf } = useDossier();
  const steps = [
    [t("提交", "Submitted"), page.submitted],
    [t("审核", "Reviewed"), page.review_stale ? null : page.reviewed],
    [t("批准", "Approved"), isIssued(page.state) ? page.approved : null],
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
  const { page, url, open, showDialog } = dossier;
  const { state, amendment, obstacles } = page;
  const atDesk = state === "submitted" || state === "reviewed";
  const blocked = obstacles.length > 0;
  const report = page.reports.at(-1);
  // The trial's own are listed below, with their cells.
  const unapprovable = page.approval_obstacles.filter(({ paths }) => !paths.length);
  const comments = drafts(page.id).length;
  const step = questions(dossier);
  // Or a trial that its only signatory reviewed could never be approved.
  const codes = unapprovable.map(({ code }) => code);
  const takesOver =
    state === "reviewed" &&
    page.distinct_signers &&
    !blocked &&
    codes.includes("not_signatory") &&
    !codes.includes("same_signer");
  return (
    <section class="desk-panel desk-signoff stack">
      <div class="row">
        <h2 class="grow">{isIssued(state) ? report?.number : t("审核与批准", "Sign-off")}</h2>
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
      {page.cancelled && (
        <Notice tone="neutral">{t("作废理由：", "Cancelled: ") + page.cancelled.detail.reason}</Notice>
      )}
      {report?.withdrawn && (
        <Notice tone="bad">
          {t(`报告 ${report.number} 已撤回：`, `Report ${report.number} is withdrawn: `)}
          {report.withdrawn.reason}
        </Notice>
      )}
      {report && report.number !== page.approved?.detail.subject && (
        <Notice tone="warn">
          {t(
            `报告 ${report.number} 是在所恢复的备份之后签发的，本页的数据可能与它不符。`,
            `Report ${report.number} was issued after the backup that was restored. This page may differ from it.`,
          )}
        </Notice>
      )}
      {amendment && (
        <Notice tone="info" icon="edit">
          {t(`正在更正报告 ${amendment.detail.subject}：`, `Amending report ${amendment.detail.subject}: `)}
          {amendment.detail.reason}
        </Notice>
      )}
      <Retests />
      {page.review_stale && (
        <Notice tone="warn">
          {t(
            "审核之后试验或实验室设置有了变化，须重新审核。",
            "The trial or the lab's settings changed after the review. It needs another.",
          )}
        </Notice>
      )}
      {atDesk && blocked && (
        <p class="muted small">
          <Icon name="lock" />{" "}
          {obstacles
            .map(({ code, text }) =>
              code === "doubts"
                ? t("存疑数据须更正或确认。", "Doubts must be corrected or confirmed.")
                : say(text),
            )
            .join(t("", " "))}
        </p>
      )}
      {atDesk && unapprovable.length < page.approval_obstacles.length && (
        <p class="muted small">
          <Icon name="lock" />{" "}
          {t(
            "批准前须补齐或更正下列名称和日期。",
            "The names and dates below must be put right before approval.",
          )}
        </p>
      )}
      {atDesk &&
        unapprovable.map(({ code, text }) => (
          <p key={code} class="muted small">
            <Icon name="lock" /> {code in SETTINGS ? <a href={SETTINGS[code]}>{say(text)}</a> : say(text)}
          </p>
        ))}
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
        {open && !report && (
          <Button kind="quiet" onClick={step.cancel}>
            {t("作废", "Cancel the trial")}
          </Button>
        )}
        {report && !report.withdrawn && (
          <Button kind="quiet" onClick={step.withdraw}>
            {t("撤回报告", "Withdraw the report")}
          </Button>
        )}
        {page.cancelled && <Button onClick={step.restore}>{t("恢复", "Restore")}</Button>}
        {open && !atDesk && <Button onClick={step.submit}>{t("代为提交", "Submit for the testers")}</Button>}
        {atDesk && (
          <Button icon="undo" onClick={() => showDialog((onClose) => <ReturnDialog onClose={onClose} />)}>
            {comments ? t(`退回（${comments} 条意见）`, `Return (${comments})`) : t("退回", "Return")}
          </Button>
        )}
        {state === "submitted" && (
          <Button kind="primary" icon="check" disabled={blocked} onClick={step.review}>
            {t("审核通过", "Mark as reviewed")}
          </Button>
        )}
        {takesOver && (
          <Button icon="check" onClick={step.review}>
            {t("改由我审核", "Review it myself")}
          </Button>
        )}
        {state === "reviewed" && (
          <Button
            kind="primary"
            icon="lock"
            disabled={blocked || page.approval_obstacles.length > 0}
            onClick={step.approve}
          >
            {t("批准并签发", "Approve and issue")}
          </Button>
        )}
        {state === "withdrawn" && (
          <Button icon="edit" onClick={step.amend}>
            {t("重新出具", "Issue anew")}
          </Button>
        )}
        {state === "approved" && (
          <>
            <Button icon="edit" onClick={step.amend}>
              {t("发起更正", "Open an amendment")}
            </Button>
            <Button icon="add" onClick={() => askToRetest(dossier)}>
              {t("复检", "Retest")}
            </Button>
            <Download url={`${url}/report.pdf?lang=${language.value}`}>
              {t("检验报告", "Test report")}
            </Download>
          </>
        )}
      </div>
    </section>
  );
}
