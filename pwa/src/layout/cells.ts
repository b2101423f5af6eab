/**
 * From a layout to its paths and back: the twin of cells.py.
 * Until it next syncs, a phone holds layouts from an earlier version, which lack the members added since.
 */
import { compare, number } from "./exact.ts";
import { both, join, same } from "./text.ts";
import type { Axis, Field, Index, Layout, Lookup, Readings, ScopeKind, Table, Text, When } from "./types.ts";

export const MACHINES = "setup/machines";
export const MOST_MACHINES = 20;
export const INSPECTION = "setup/inspection";
export const CHOSEN_KINDS: readonly string[] = ["commissioned", "supervision", "retest"];
export const SURE = "/sure";

export interface Cell {
  scope: string;
  table: Table;
  /** Empty for one of the table's `once` fields. */
  index: Index;
  field: Field;
  path: string;
}

export interface Evidence {
  /** A remark is the note beside a checklist answer. A confirmation says that an odd value is no slip. */
  kind: "remark" | "note" | "photo" | "instrument" | "confirmation";
  scope: string;
  table: Table;
  field: Field | null;
  /** The path's last part: an instrument's id in the register, or any id. */
  id: string;
}

export function kindOf(scope: string): ScopeKind | null {
  if (scope === "setup" || scope === "site" || scope === "life") return scope;
  return /^m[1-9][0-9]?$/.test(scope) && Number(scope.slice(1)) <= MOST_MACHINES ? "machine" : null;
}

export const tables = (layout: Layout): Table[] => layout.sections.flatMap((section) => section.tables);

/** A reading as a count from 1 to `most`, or null if it is none. */
export function count(text: string | undefined, most: number): number | null {
  return /^[1-9][0-9]{0,3}(\.0+)?$/.test(text ?? "") && Number(text) <= most ? Number(text) : null;
}

const upTo = (last: number) => Array.from({ length: last }, (_, at) => String(at + 1));

/** The scopes of a kind. While the number of machines is unknown: all up to the last with a reading. */
export function scopes(kind: ScopeKind, readings: Readings): string[] {
  if (kind !== "machine") return [kind];
  let machines = count(readings.get(MACHINES), MOST_MACHINES);
  if (machines === null) {
    const seen = new Set([...readings.keys()].map((path) => path.split("/", 1)[0] ?? ""));
    const numbers = [...seen].filter((scope) => kindOf(scope) === "machine").map((scope) => +scope.slice(1));
    machines = Math.max(1, ...numbers);
  }
  return upTo(machines).map((machine) => `m${machine}`);
}

function matches({ path, among, above, absent, chosen }: When[number], readings: Lookup): boolean | null {
  const value = readings.get(path) ?? absent;
  if (!value) return null;
  if (above) return /^-?[0-9]+(\.[0-9]+)?$/.test(value) ? compare(number(value), number(above)) > 0 : null;
  if (!among.includes(value) || !chosen || !CHOSEN_KINDS.includes(value)) return among.includes(value);
  const answers = chosen.map((each) => readings.get(each));
  return answers.includes("yes") || (answers.includes("") && null);
}

/**
 * Whether a condition holds; null while a reading that would decide it is absent.
 * Empty text stands for a cell whose value cannot be used, which must not count as absent.
 */
export function applies(when: When, readings: Lookup): boolean | null {
  let known = true;
  for (const match of when) {
    const holds = matches(match, readings);
    if (holds === false) return false;
    known &&= holds === true;
  }
  return known || null;
}

export function cellPath(table: Table, scope: string, index: Index, key: string): string {
  return (table.prefix ? [scope, table.prefix, ...index, key] : [scope, key]).join("/");
}

export function cellAt(table: Table, scope: string, index: Index, field: Field): Cell {
  return { scope, table, index, field, path: cellPath(table, scope, index, field.key) };
}

/** Puts 2 before 10, and the app's time-ordered row ids in their order. */
export function natural(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
}

const names = (axis: Axis) => (axis.more?.length ? [...axis.keys, ...axis.more] : axis.keys);

/** The number in the set-up beyond which an axis's rows are hidden. */
export function fixedCount(axis: Axis, readings: Lookup): number | null {
  const path = axis.own_count ?? axis.count_from;
  return path ? count(readings.get(path), axis.most) : null;
}

/** How many indexes a named or numbered axis offers, and how many of them it requires. */
export function counts(axis: Axis, readings: Lookup): { count: number; required: number } {
  if (axis.count_from) {
    const last = fixedCount(axis, readings) ?? count(readings.get(axis.count_from), axis.most) ?? 1;
    return { count: last, required: last };
  }
  const usual = axis.kind === "named" ? { count: axis.keys.length, required: axis.keys.length } : axis;
  return axis.unless?.find((other) => applies(other.when, readings)) ?? usual;
}

const bounded = (axis: Axis, readings: Lookup) =>
  !!axis.count_from && !(axis.own_count && fixedCount(axis, readings) === null);

/** The indexes to show on an axis, given those that hold a reading. */
export function axisKeys(axis: Axis, recorded: readonly string[], readings: Lookup): string[] {
  if (axis.kind === "open") return [...new Set(recorded)].sort(natural);
  const offered = counts(axis, readings).count;
  if (axis.kind === "named") {
    const keys = names(axis).map((choice) => choice.key);
    return keys.slice(
      0,
      recorded.reduce((last, key) => Math.max(last, keys.indexOf(key) + 1), offered),
    );
  }
  if (bounded(axis, readings)) return upTo(offered);
  return upTo(recorded.reduce((last, key) => Math.max(last, Number(key)), offered));
}

/** The index that may be added to a named or numbered axis after those shown. */
export function nextKey(axis: Axis, shown: readonly string[], readings: Lookup): string | null {
  if (axis.kind === "named") return names(axis)[shown.length]?.key ?? null;
  const full = axis.kind === "open" || bounded(axis, readings) || shown.length >= axis.most;
  return full ? null : String(shown.length + 1);
}

/** Whether the table can have a row with this index. */
export function fits(table: Table, index: Index): boolean {
  return table.axes.every((axis, depth) => {
    const key = index[depth] ?? "";
    if (axis.kind === "named") return names(axis).some((choice) => choice.key === key);
    return axis.kind === "open" ? key !== "" : /^[1-9][0-9]{0,3}$/.test(key) && Number(key) <= axis.most;
  });
}

/** The cell of this table that a path names, if it names one. */
export function cellIn(table: Table, scope: string, path: string): Cell | null {
  if (!path.startsWith(scope)) return null;
  const start = table.prefix ? `${scope}/${table.prefix}/` : `${scope}/`;
  if (!path.startsWith(start)) return null;
  const index = path.slice(start.length).split("/");
  const key = index.pop();
  if (index.length && (index.length !== table.axes.length || !fits(table, index))) return null;
  const field = (index.length ? table.fields : table.once).find((each) => each.key === key);
  return field ? { scope, table, index, field, path } : null;
}

/** The indexes to show, in order, down to `depth` axes: those offered, and those that are recorded. */
export function indexes(
  table: Table,
  recorded: readonly Index[],
  readings: Lookup,
  depth = Infinity,
): Index[] {
  let found: Index[] = [[]];
  for (const [at, axis] of table.axes.slice(0, depth).entries()) {
    found = found.flatMap((above) => {
      const under = (index: Index) => above.every((key, each) => index[each] === key);
      const below = axis.own_count ? recorded : recorded.filter(under);
      const keys = below.flatMap((index) => index[at] ?? []);
      return axisKeys(axis, keys, readings).map((key) => [...above, key]);
    });
  }
  return found;
}

/** The rows to show, in order: those offered, and any further ones that hold a reading. */
export function rows(table: Table, scope: string, readings: Readings): Index[] {
  if (!table.axes.length) return [];
  const recorded = [...readings.keys()].map((path) => cellIn(table, scope, path)?.index ?? []);
  return indexes(
    table,
    recorded.filter((index) => index.length),
    readings,
  );
}

/** The cell that a path names, whether or not it applies to the trial at hand. */
export function locate(layout: Layout, path: string): Cell | null {
  const scope = path.split("/", 1)[0] ?? "";
  const kind = kindOf(scope);
  for (const table of tables(layout)) {
    const cell = table.scope === kind && cellIn(table, scope, path);
    if (cell) return cell;
  }
  return null;
}

/** The remark, note, photo, instrument or confirmation that a path names. */
export function evidence(layout: Layout, path: string): Evidence | null {
  const sure = path.endsWith(SURE) && locate(layout, path.slice(0, -SURE.length));
  if (sure) return { kind: "confirmation", scope: sure.scope, table: sure.table, field: sure.field, id: "" };
  const about = path.endsWith("/note") && locate(layout, path.slice(0, -"/note".length));
  if (about) {
    const { scope, table, field } = about;
    return field.kind === "check" ? { kind: "remark", scope, table, field, id: "" } : null;
  }
  const [scope = "", kind, tableId, ...rest] = path.split("/");
  const id = rest.pop();
  if (!id || rest.length > 1 || (kind !== "note" && kind !== "photo" && kind !== "instrument")) return null;
  const table = tables(layout).find((each) => each.id === tableId && each.scope === kindOf(scope));
  if (!table) return null;
  const field = [...table.once, ...table.fields].find((each) => each.key === rest[0]) ?? null;
  return !rest.length || (kind === "photo" && field) ? { kind, scope, table, field, id } : null;
}

export function scopeName(scope: string): Text {
  if (scope === "setup") return both("基本信息", "Set-up");
  if (scope === "site") return both("试验地", "Site");
  if (scope === "life") return both("可靠性", "Reliability");
  return both(`${scope.slice(1)} 号样机`, `Machine ${scope.slice(1)}`);
}

export function indexName(axis: Axis, key: string): Text {
  if (axis.kind === "named") return names(axis).find((choice) => choice.key === key)?.label ?? same(key);
  return both(`${axis.label.zh} ${key}`, `${axis.label.en} ${key}`);
}

export function tableName(table: Table, scope: string): Text {
  return table.scope === "machine" ? join([scopeName(scope), table.title]) : table.title;
}

/** Where a cell is, in words: machine, table, row and field. */
export function describe({ table, scope, index, field }: Cell): Text {
  const row = table.axes.slice(0, index.length).map((axis, depth) => indexName(axis, index[depth] ?? ""));
  return join([tableName(table, scope), ...row, field.label]);
}
