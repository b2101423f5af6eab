/** Where a trial stands with the lab, as the last sync told it. */
import { dateTime, say, t } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";
import type { TrialSummary } from "../../store/index.ts";
import { Badge, LinkButton, Notice } from "../../ui/index.ts";
import { pathLink, trialLink } from "../links.ts";
import { Pointer } from "./Pointer.tsx";
import type { Recorder } from "./recorder.ts";

export const boardOf = (summary: TrialSummary) => summary.board as Schema["Board"] | null;

export function StateBadge({ summary }: { summary: TrialSummary }) {
  const board = boardOf(summary);
  if (board?.merged_into) return <Badge tone="neutral">{t("已合并", "Merged")}</Badge>;
  switch (board?.state) {
    case "submitted":
      return (
        <Badge tone="info" icon="upload">
          {t("已提交", "Submitted")}
        </Badge>
      );
    case "returned":
      return (
        <Badge tone="warn" icon="undo">
          {t("已退回", "Returned")}
        </Badge>
      );
    case "reviewed":
      return (
        <Badge tone="info" icon="check">
          {t("已审核", "Reviewed")}
        </Badge>
      );
    case "approved":
      return (
        <Badge tone="good" icon="lock">
          {t("已批准", "Approved")}
        </Badge>
      );
    case "cancelled":
      return <Badge tone="neutral">{t("已作废", "Cancelled")}</Badge>;
    default:
      return null;
  }
}

/** Shown wherever a reading could be entered in a trial that takes no more. */
export function ClosedNotice({ summary }: { summary: TrialSummary }) {
  const board = boardOf(summary);
  if (board?.merged_into) {
    return (
      <Notice tone="warn">
        <p>
          {t(
            "本试验已并入另一个试验，请到那里继续记录。",
            "This trial was merged into another. Go on recording there.",
          )}
        </p>
        <LinkButton href={trialLink(board.merged_into)}>
          {t("打开合并后的试验", "Open the merged trial")}
        </LinkButton>
      </Notice>
    );
  }
  if (summary.open) return null;
  const report = board?.report;
  return (
    <Notice tone="info" icon="lock">
      {report
        ? t(
            `报告 ${report} 已批准。此后的记录仍会保存并交给负责人，但不会改变已签发的报告。`,
            `Report ${report} is approved. Later readings are kept and held for the lead; they do not change it.`,
          )
        : t(
            "负责人已作废本试验。此后的记录仍会保存并交给负责人。",
            "The lead cancelled this trial. Later readings are kept and held for the lead.",
          )}
    </Notice>
  );
}

export function LeadComments({ recorder: { id, layout, trial } }: { recorder: Recorder }) {
  const board = boardOf(trial.summary.value);
  if (!board?.comments.length) return null;
  return (
    <section class="stack">
      <div>
        <h2>{t("退回意见", "The lead's comments")}</h2>
        <p class="muted small">
          {board.returned_by} · {dateTime(board.returned_at ?? "")}
        </p>
      </div>
      <ul class="list">
        {board.comments.map(({ text, about, path }, at) => (
          <Pointer
            key={at}
            icon="undo"
            to={path ? pathLink(id, layout, path) : null}
            where={about ? say(about) : t("整个试验", "The whole trial")}
          >
            {text}
          </Pointer>
        ))}
      </ul>
    </section>
  );
}
