/** The count check, which finds the rows and cells that a table still lacks: the twin of engine/counts.py. */
import { axisKeys, cellAt, indexName, type Cell } from "./cells.ts";
import { fieldOf, isEmpty, Row, sources, type Sheet, type TrialRecord } from "./record.ts";
import { both, join } from "./text.ts";
import type { Axis, Index, Text } from "./types.ts";

/** Stands for the id of a row that an open list still lacks. */
export const ANY_ROW = "*";

export interface Shortfall {
  /** Rows without which nothing can be computed. */
  absent: Index[];
  /** Rows by which an axis that has some falls short of its required number, and that in words. */
  wanted: Index[];
  counts: Text[];
}

function required(record: TrialRecord, axis: Axis, recorded: string[]): string[] {
  const short = Math.max(0, axis.required - recorded.length);
  if (axis.kind === "open") return Array<string>(short).fill(ANY_ROW);
  const free = axisKeys(axis, recorded, record).filter((key) => !recorded.includes(key));
  return axis.kind === "named" || axis.count_from ? free : free.slice(0, short);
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
    for (const [name, recorded] of groups) {
      const above = name ? name.split("/") : [];
      const lacking = required(record, axis, [...recorded]);
      const more = lacking.flatMap((key) => beneath(record, axes, [...above, key]));
      if (!recorded.size || axis.kind === "named" || axis.count_from) {
        found.absent.push(...more);
      } else if (lacking.length) {
        found.wanted.push(...more);
        const have = both(
          `${axis.label.zh}数为 ${recorded.size}，应不少于 ${axis.required}`,
          `${axis.label.en}: ${recorded.size} of the ${axis.required} required`,
        );
        found.counts.push(join([...above.map((key, at) => indexName(axes[at]!, key)), have]));
      }
    }
  }
  return found;
}

function blanks({ table, scope }: Sheet, rows: Row[], keys: string[]): Cell[] {
  return keys.flatMap((key) =>
    rows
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
  if (table.optional && isEmpty(sheet)) return [];
  const once = record.shown(table.once).filter((field) => !field.optional);
  const fields = record
    .shown(table.fields)
    .filter((field) => !field.optional && (!field.method || field.key === table.derived?.key));
  const { absent, wanted } = shortfall(record, sheet);
  const rows = [...sheet.rows, ...[...absent, ...wanted].map((index) => new Row(table, scope, index))];
  return [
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
}
