/** The engine's answer, sorted for the screens. */
import { computed } from "@preact/signals";
import { answer, type Answer } from "../engine/provisional.ts";
import { locate, type Cell } from "../layout/cells.ts";
import type { Layout, Table } from "../layout/types.ts";
import type { Schema } from "../schema.ts";
import type { Trial } from "../store/index.ts";

export type Item = Schema["Item"];

/** The trial whose findings are shown. */
export interface Subject {
  trial: Trial;
  layout: Layout;
}

/** "near" has passed, by little. "measured" is all that is said where the client wants no findings. */
export type State = Item["status"] | "near" | "measured";

/** One requirement on one machine. */
export interface Outcome {
  item: Item;
  finding: Schema["Finding"];
  scope: string;
  state: State;
}

export const scopeOf = (item: Item): string => item.machine ?? "life";

function stateOf({ status, metric }: Schema["Finding"], { evaluation, near }: Answer): State {
  if (evaluation.basis !== "results") return status === "pass" && near.includes(metric!) ? "near" : status;
  if (status === "undetermined") return evaluation.metrics[metric!]?.value ? "measured" : status;
  return status === "not_applicable" ? status : "measured";
}

export const outcomes = computed((): Outcome[] => {
  const now = answer.value;
  if (!now) return [];
  return [...now.evaluation.items, ...now.evaluation.unclassified].flatMap((item) =>
    item.trace.map((finding) => ({ item, finding, scope: scopeOf(item), state: stateOf(finding, now) })),
  );
});

/** The gravest first. */
const GRAVITY: State[] = ["fail", "undetermined", "near", "pass", "measured"];

export const gravest = (some: Outcome[]): State =>
  GRAVITY.find((state) => some.some((each) => each.state === state)) ?? "not_applicable";

/** The keys of the requirements whose figures come from a table, or from one field of it. */
export function figuredFrom(layout: Layout, table: Table, key?: string): string[] {
  const takes = (cells: string) =>
    cells === table.id || (key ? cells === `${table.id}/${key}` : cells.startsWith(`${table.id}/`));
  return layout.requirements.filter((need) => need.figured_from?.some(takes)).map((need) => need.key);
}

export function ofTable(layout: Layout, table: Table, scope: string, key?: string): Outcome[] {
  const keys = figuredFrom(layout, table, key);
  return outcomes.value.filter((each) => each.scope === scope && keys.includes(each.finding.key));
}

/** The cell at which to look into an outcome: a reading of its own, not of its test conditions. */
export function homeOf(layout: Layout, { finding, scope }: Outcome): string | null {
  const need = layout.requirements.find(({ key }) => key === finding.key);
  const own = need?.figured_from?.length ? need.figured_from : (need?.cells.slice(0, 1) ?? []);
  const isOwn = (cell: Cell | null) =>
    cell?.scope === scope &&
    [cell.table.id, `${cell.table.id}/${cell.field.key}`].some((c) => own.includes(c));
  const paths = [...Object.keys(finding.readings), ...finding.problems.flatMap((each) => each.paths)];
  return paths.find((path) => isOwn(locate(layout, path))) ?? paths.at(-1) ?? null;
}

/** Whether a requirement that is recorded in this table fails. */
export function failsIn(layout: Layout, table: Table, scope: string): boolean {
  return outcomes.value.some(
    (each) =>
      each.state === "fail" &&
      each.scope === scope &&
      locate(layout, homeOf(layout, each) ?? "")?.table === table,
  );
}

export const withUnit = ({ display, unit }: { display: string; unit: string }) => `${display} ${unit}`.trim();
