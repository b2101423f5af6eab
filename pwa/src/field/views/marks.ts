/** How a cell, or a point of several cells, stands. Each state has a shape and a word as well as a colour. */
import { t } from "../../i18n.ts";
import { fieldOf } from "../../layout/record.ts";
import type { IconName } from "../../ui/index.ts";
import { timings } from "../clock/timings.ts";
import type { Entry } from "../entry/entry.ts";
import { drafts } from "../scratch.ts";
import { valueWords } from "../trial/naming.ts";

/** The most pressing first. */
const STATES = ["conflict", "unsaved", "doubtful", "timing", "empty", "done", "waived"] as const;
export type State = (typeof STATES)[number];

export const ICONS: Record<State, IconName | null> = {
  conflict: "close",
  unsaved: "edit",
  doubtful: "warning",
  timing: "clock",
  empty: null,
  done: "check",
  waived: "dash",
};

export function stateName(state: State): string {
  return {
    conflict: t("有冲突", "in conflict"),
    unsaved: t("未保存", "not saved"),
    doubtful: t("待核对", "doubtful"),
    timing: t("计时中", "being timed"),
    empty: t("未填", "empty"),
    done: t("已记录", "recorded"),
    waived: t("不适用或未检", "not applicable or not tested"),
  }[state];
}

const keyOf = (path: string) => path.slice(path.lastIndexOf("/") + 1);

function stateOf({ recorder, doubted, cursor }: Entry, path: string): State {
  if (recorder.drafted.value.includes(path)) return "unsaved";
  if (recorder.cell(path)?.conflict) return "conflict";
  if (doubted.value.has(path)) return "doubtful";
  if (timings.get(recorder.id, path)) return "timing";
  if (recorder.filled(path)) return "done";
  return cursor.waived.value.includes(keyOf(path)) ? "waived" : "empty";
}

export function textOf(entry: Entry, path: string): string {
  const { recorder } = entry;
  const cell = recorder.cell(path);
  const value = recorder.drafted.value.includes(path) ? drafts.get(recorder.id, path)?.text : cell?.value;
  if (value) return valueWords(fieldOf(entry.table, keyOf(path)), value);
  return cell?.conflict ? t("冲突", "Conflict") : "";
}

export function markOf(entry: Entry, all: readonly string[]): { state: State; text: string } {
  // A point is done without its optional cells, such as the numbers of its tins.
  const due = all
    .map((path) => ({ path, state: stateOf(entry, path) }))
    .filter(({ path, state }) => state !== "empty" || !fieldOf(entry.table, keyOf(path)).optional);
  const state = STATES.find((each) => due.some((cell) => cell.state === each)) ?? "empty";
  if (all.length === 1) return { state, text: textOf(entry, all[0]!) };
  const filled = due.filter(({ path }) => entry.recorder.filled(path)).length;
  return { state, text: filled ? `${filled}/${due.length}` : "" };
}
