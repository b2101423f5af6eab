/** The count check, which finds the rows and cells that a table still lacks: the twin of engine/counts.py. */
import {
  axisKeys,
  cellAt,
  cellPath,
  counts,
  fixedCount,
  indexName,
  natural,
  tables,
  type Cell,
} from "./cells.ts";
import { fieldOf, isEmpty, Row, sources, type Sheet, type TrialRecord } from "./record.ts";
import { both, join } from "./text.ts";
import type { Axis, Index, Table, Text } from "./types.ts";

/** Stands for the id of a row that an open list still lacks. */
export const ANY_ROW = "*";

export interface Shortfall {
  /** Rows without which nothing can be computed. */
  absent: Index[];
  /** Rows by which an axis that has some falls short of its required number, and that in words. */
  wanted: Index[];
  counts: Text[];
}

function required(record: TrialRecord, axis: Axis, recorded: string[], highest = 0): string[] {
  if (axis.kind === "open") return Array<string>(Math.max(0, axis.required - recorded.length)).fill(ANY_ROW);
  const reach = axis.own_count && !fixedCount(axis, record) && record.reach(axis);
  const least = reach || Math.min(counts(axis, record).required, highest || Infinity);
  const keys = axisKeys(axis, reach ? [String(reach)] : recorded, record);
  const free = (key: string) => !recorded.includes(key);
  if (axis.kind === "named" || axis.count_from) return keys.slice(0, least).filter(free);
  return keys.filter(free).slice(0, Math.max(0, least - recorded.length));
}

function beneath(record: TrialRecord, axes: readonly Axis[], above: Index): Index[] {
  const axis = axes[above.length];
  return axis ? required(record, axis, []).flatMap((key) => beneath(record, axes, [...above, key])) : [above];
}

export function shortfall(record: TrialRecord, { table: { axes }, rows }: Sheet): Shortfall {
  const found: Shortfall = { absent: [], wanted: [], counts: [] };
  for (const [depth, axis] of axes.entries()) {
    const groups = new Map<string, Set<string>>(depth ? [] : [["", new Set()]]);
    for (const { index } of rows) {
      const above = index.slice(0, depth).join("/");
      groups.set(above, (groups.get(above) ?? new Set<string>()).add(index[depth] ?? ""));
    }
    const highest = axis.usual ? Math.max(0, ...rows.map(({ index }) => Number(index[depth]))) : 0;
    for (const [name, recorded] of groups) {
      const above = name ? name.split("/") : [];
      const lacking = required(record, axis, [...recorded], highest);
      const more = lacking.flatMap((key) => beneath(record, axes, [...above, key]));
      if (!recorded.size || axis.kind === "named" || axis.count_from) {
        found.absent.push(...more);
      } else if (lacking.length) {
        found.wanted.push(...more);
        const least = recorded.size + lacking.length;
        const have = both(
          `${axis.label.zh}数为 ${recorded.size}，应不少于 ${least}`,
          `${axis.label.en}: ${recorded.size} of the ${least} required`,
        );
        found.counts.push(join([...above.map((key, at) => indexName(axes[at]!, key)), have]));
      }
    }
  }
  return found;
}

/**
 * The rows that must have a value for a key. Where it is measured between neighbours, a pass may do
 * without the last of them throughout, or the first.
 */
function needing(table: Table, rows: Row[], key: string): Row[] {
  if (!rows[0]?.index.length || !fieldOf(table, key).between) return rows;
  const spare = [...new Set(rows.map((row) => row.index[0]))].flatMap((pass) => {
    const some = rows.filter((row) => row.index[0] === pass);
    const across = [...new Set(some.map((row) => row.index.at(-1)!))].sort(natural);
    const ends = across.length > 1 ? [across.at(-1), across[0]] : [];
    const at = ends.map((end) => some.filter((row) => row.index.at(-1) === end));
    return at.find((end) => !end.some((row) => row.holds(key))) ?? [];
  });
  return rows.filter((row) => !spare.includes(row));
}

const withId = (record: TrialRecord, id: string) => tables(record.layout).find((table) => table.id === id)!;

function begun(record: TrialRecord, id: string, scope: string): boolean {
  const other = withId(record, id);
  return !isEmpty(record.sheet(other, other.scope === "machine" ? scope : other.scope));
}

/** The keys of the fields that only waived requirements need. */
export function waived(record: TrialRecord, { table, scope }: Sheet): Set<string> {
  const waivers = tables(record.layout).find(
    (each) => each.prefix === "waiver" && each.scope === table.scope,
  );
  const whole = waivers
    ? record.sheet(waivers, scope).rows.filter((row) => row.texts.size === waivers.fields.length)
    : [];
  const marked = whole.map((row) => row.texts.get("what"));
  const [excused, wanted] = [new Set<string>(), new Set<string>()];
  for (const need of record.layout.requirements ?? []) {
    for (const place of need.cells) {
      if (!place.startsWith(table.id)) continue;
      const [id, key] = place.split("/");
      if (id !== table.id) continue;
      const [list = "", line] = need.line?.split("/") ?? [];
      const answer = line && record.get(cellPath(withId(record, list), scope, [], line));
      const into =
        answer === "na" || marked.includes(need.key) || marked.includes(need.item) ? excused : wanted;
      for (const each of key ? [key] : [...table.once, ...table.fields].map((field) => field.key))
        into.add(each);
    }
  }
  return new Set([...excused].filter((key) => !wanted.has(key)));
}

function blanks({ table, scope }: Sheet, rows: Row[], keys: string[]): Cell[] {
  return keys.flatMap((key) =>
    needing(table, rows, key)
      .filter((row) => !row.holds(key))
      .flatMap((row) =>
        sources(table, row, key)
          .filter((source) => !row.holds(source))
          .map((source) => cellAt(table, scope, row.index, fieldOf(table, source))),
      ),
  );
}

/** Every cell that the table still needs. */
export function missing(record: TrialRecord, sheet: Sheet): Cell[] {
  const { table, scope } = sheet;
  if (isEmpty(sheet) && (table.optional || table.instead?.some((id) => begun(record, id, scope)))) return [];
  const once = record.shown(table.once).filter((field) => !field.optional);
  const fields = record
    .shown(table.fields)
    .filter((field) => !field.optional && (!field.method || field.key === table.derived?.key));
  const { absent, wanted } = shortfall(record, sheet);
  const rows = [...sheet.rows, ...[...absent, ...wanted].map((index) => new Row(table, scope, index))];
  const found = [
    ...blanks(
      sheet,
      [sheet.once],
      once.map((field) => field.key),
    ),
    ...blanks(
      sheet,
      rows,
      fields.map((field) => field.key),
    ),
  ];
  const excused = found.length ? waived(record, sheet) : null;
  return excused?.size ? found.filter((cell) => !excused.has(cell.field.key)) : found;
}
