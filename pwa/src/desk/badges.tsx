import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Badge, type IconName, type Tone } from "../ui/index.ts";

export type State = Schema["InboxRow"]["state"];
export type Status = Schema["Item"]["status"];

type Look = readonly [zh: string, en: string, tone: Tone, icon: IconName];

const STATES: Record<State | "held", Look> = {
  recording: ["记录中", "Recording", "neutral", "edit"],
  submitted: ["待审核", "Submitted", "info", "clock"],
  returned: ["已退回", "Returned", "warn", "undo"],
  reviewed: ["待批准", "Reviewed", "info", "check"],
  approved: ["已批准", "Approved", "good", "lock"],
  withdrawn: ["报告已撤回", "Withdrawn", "bad", "undo"],
  held: ["有迟到数据", "Late readings", "warn", "clock"],
  merged: ["已并入", "Merged", "neutral", "next"],
  cancelled: ["已作废", "Cancelled", "neutral", "dash"],
};

export const STATUSES: Record<Status, Look> = {
  pass: ["合格", "Pass", "good", "check"],
  fail: ["不合格", "Fail", "bad", "close"],
  undetermined: ["待定", "Undetermined", "warn", "question"],
  not_applicable: ["不适用", "Not applicable", "neutral", "dash"],
};

/** Such a trial has no verdict, and is listed only when asked for. */
export const isShelved = (state: string) => state === "merged" || state === "cancelled";
/** Such a trial is as its last approval froze it. */
export const isIssued = (state: string) => state === "approved" || state === "withdrawn";
export const stateName = (state: State | "held") => t(STATES[state][0], STATES[state][1]);
export const statusName = (status: Status) => t(STATUSES[status][0], STATUSES[status][1]);

function badge([zh, en, tone, icon]: Look) {
  return (
    <Badge tone={tone} icon={icon}>
      {t(zh, en)}
    </Badge>
  );
}

export const StateBadge = ({ state }: { state: State }) => badge(STATES[state]);
export const StatusBadge = ({ status }: { status: Status }) => badge(STATUSES[status]);
