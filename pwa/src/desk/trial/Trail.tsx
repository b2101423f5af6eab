import { dateTime, say, t } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";
import { href } from "../../shell/router.ts";
import { Panel } from "../parts.tsx";
import { useDossier } from "./dossier.ts";
import { Line } from "./Problems.tsx";
import { Reports } from "./Reports.tsx";

type Entry = Schema["AuditEntry"];

const ABOUT_A_TRIAL = new Set(["absorbed", "merged", "retest_begun", "retest_of"]);

function actionName({ action, detail }: Entry): string {
  const accepted: Record<string, string> = {
    doubt: t("确认无误", "Confirmed"),
    waiver: t("认可", "Accepted"),
    missing: t("认可", "Accepted"),
    unfinished: t("就已检项目出具", "Unfinished"),
  };
  const other = accepted[detail.code ?? ""];
  return {
    submitted: t("提交", "Submitted"),
    returned: t("退回", "Returned"),
    reviewed: t("审核通过", "Reviewed"),
    approved: t("批准", "Approved"),
    amendment_opened: t("发起更正", "Amending"),
    amendment_dropped: t("放弃更正", "Dropped"),
    held_noted: t("不予采用", "Left out"),
    deviation_accepted: other ?? t("接受偏离", "Deviation"),
    deviation_withdrawn: other ? t("撤回", "Withdrawn") : t("撤回偏离", "Withdrawn"),
    settled: t("裁定冲突", "Settled"),
    assigned: t("指派", "Assigned"),
    imported: t("导入", "Imported"),
    absorbed: t("合并自", "Merged from"),
    merged: t("并入", "Merged into"),
    cancelled: t("作废", "Cancelled"),
    restored: t("恢复", "Restored"),
    withdrawn: t("撤回报告", "Report withdrawn"),
    corrected: t("更正信息", "Corrected"),
    waived: t("标记", "Marked"),
    waiver_removed: t("取消标记", "Unmarked"),
    retest_begun: t("发起复检", "Retest begun"),
    retest_of: t("复检自", "Retest of"),
  }[action];
}

function Subject({ entry: { action, detail } }: { entry: Entry }) {
  const { nameOf } = useDossier();
  const { about, subject } = detail;
  const name = about ? say(about) : action === "assigned" && subject ? nameOf(subject) : subject;
  if (!name) return null;
  return <p>{ABOUT_A_TRIAL.has(action) ? <a href={href("desk", subject ?? "")}>{name}</a> : name}</p>;
}

export function Trail() {
  const { page, nameOf } = useDossier();
  return (
    <>
      <Reports reports={page.reports} nameOf={nameOf} />
      <Panel
        title={t("审核经过", "Audit trail")}
        note={t(
          "只增不改，并以散列链相连。每个数据的修改历史在“原始数据”里。",
          "Steps are only ever added, and hash-chained. Each reading's own history is under Readings.",
        )}
      >
        {!page.trail.length && (
          <p class="desk-empty">{t("还没有任何审核操作。", "No step has been taken yet.")}</p>
        )}
        <ol class="desk-lines">
          {[...page.trail].reverse().map((entry) => (
            <Line
              key={entry.step}
              tone="neutral"
              icon="clock"
              kind={actionName(entry)}
              paths={entry.detail.paths}
            >
              <p>
                <b>{nameOf(entry.actor)}</b> <span class="muted">{dateTime(entry.at)}</span>
              </p>
              <Subject entry={entry} />
              {entry.detail.unmarked && <p>{t("未加认可标志", "Issued without the accreditation mark")}</p>}
              {entry.detail.reason && <p class="muted">{t("理由：", "Reason: ") + entry.detail.reason}</p>}
              {entry.detail.comments.map(({ about, text }, at) => (
                <p key={at}>
                  {about && <span class="muted">{say(about) + t("：", ": ")}</span>}
                  {text}
                </p>
              ))}
            </Line>
          ))}
        </ol>
      </Panel>
    </>
  );
}
