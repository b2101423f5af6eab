/** The rows that a table offers, and the order in which a tester meets its cells. */
import { cellAt, indexes, indexName, nextKey, type Cell } from "../../layout/cells.ts";
import type { Row, Sheet, TrialRecord } from "../../layout/record.ts";
import { both, join } from "../../layout/text.ts";
import type { Axis, Field, Index, Table, Text } from "../../layout/types.ts";
import { RETEST_OF } from "../trials/copying.ts";

export interface Line {
  index: Index;
  /** The index in words, an axis at a time. A row of an open list is counted: its id means nothing. */
  names: Text[];
  cells: Cell[];
  /** The row that an open list offers for its next entry. */
  blank: boolean;
}

export interface Walk {
  once: Cell[];
  lines: Line[];
  /** Every cell, in walking order. */
  cells: Cell[];
}

/** Which cells a table offers now, as plain data. A walk follows from this alone. */
export interface Outline {
  once: string[];
  rows: { index: Index; keys: string[]; blank: boolean }[];
}

export interface Offer {
  /** The method for rows that have nothing in them yet. */
  method: string | undefined;
  /** Rows with no reading that hold a draft or a stopwatch. */
  begun: readonly Index[];
  /** Other rows with no reading that must be shown. */
  added: readonly Index[];
  /** An id that no row of an open list has yet, for the list under `above`. */
  freshId(above: Index, taken: readonly string[]): string;
}

const name = (index: Index) => index.join("/");

export const isOpen = (table: Table): boolean => table.axes.some((axis) => axis.kind === "open");

/** A line of a form that few trials fill. The cursor stops there only when it comes from another like it. */
export const isAside = ({ scope, field, index, path }: Cell): boolean =>
  field.optional && !index.length && path !== RETEST_OF && (scope === "setup" || field.clerical);

export function methodsOf(table: Table, row: Row | undefined): string[] {
  const held = table.fields.filter(
    ({ key }) => row?.texts.has(key) || row?.faults.get(key)?.paths[0] === row?.start + key,
  );
  return held.flatMap((field) => field.method ?? []);
}

function withBlanks(record: TrialRecord, table: Table, begun: Index[], offer: Offer): Index[] {
  const all = [...begun, ...offer.added];
  if (!isOpen(table)) return all;
  const depth = table.axes.length - 1;
  const used = new Set(begun.map(name));
  for (const above of indexes(table, all, record.known, depth)) {
    const below = all.filter((index) => name(index.slice(0, depth)) === name(above) && index[depth]);
    if (below.some((index) => !used.has(name(index)))) continue;
    all.push([
      ...above,
      offer.freshId(
        above,
        below.map((index) => index[depth]!),
      ),
    ]);
  }
  return all;
}

export function outline(record: TrialRecord, { table, rows }: Sheet, offer: Offer): Outline {
  const keys = (fields: Field[]) => fields.map(({ key }) => key);
  const fields = record.shown(table.fields);
  const recorded = new Map(rows.map((row) => [name(row.index), row]));
  const begun = [...rows.map((row) => row.index), ...offer.begun];
  const used = new Set(begun.map(name));
  const shown = table.axes.length
    ? indexes(table, withBlanks(record, table, begun, offer), record.known)
    : [];
  return {
    once: keys(record.shown(table.once)),
    rows: shown.map((index) => {
      const methods = table.methods.length ? methodsOf(table, recorded.get(name(index))) : [];
      const wanted = ({ method }: Field) =>
        !method || (methods.length ? methods.includes(method) : method === offer.method);
      return { index, keys: keys(fields.filter(wanted)), blank: isOpen(table) && !used.has(name(index)) };
    }),
  };
}

export function walk(table: Table, scope: string, { once, rows }: Outline): Walk {
  const cellsOf = (index: Index, keys: string[]) =>
    (index.length ? table.fields : table.once)
      .filter(({ key }) => keys.includes(key))
      .map((field) => cellAt(table, scope, index, field));
  const counts = new Map<string, number>();
  const lines = rows.map(({ index, keys, blank }): Line => {
    const above = name(index.slice(0, -1));
    counts.set(above, (counts.get(above) ?? 0) + 1);
    const names = table.axes.map((axis, at) =>
      indexName(axis, axis.kind === "open" ? `${counts.get(above)}` : index[at]!),
    );
    return { index, names, cells: cellsOf(index, keys), blank };
  });
  const [first, rest] = [cellsOf([], once), lines.flatMap((line) => line.cells)];
  if (table.walk === "fields")
    rest.sort((a, b) => table.fields.indexOf(a.field) - table.fields.indexOf(b.field));
  return { once: first, lines, cells: [...first, ...rest] };
}

export const lineOf = ({ lines }: Walk, { index }: Cell): Line | undefined =>
  lines.find((line) => line.index.every((key, depth) => key === index[depth]));

/** Where to stand: the row in words, and on a pass, which way it is driven. */
export function standing(table: Table, line: Line): Text {
  const [first, ...rest] = line.names;
  if (table.plan?.kind !== "passes" || !first) return join(line.names);
  const way = Number(line.index[0]) % 2 ? both("（去）", " (out)") : both("（回）", " (back)");
  return join([join([first, way], ""), ...rest]);
}

/** For each axis that may grow, the index that would be added to it at the row `near`. */
export function extensions(record: TrialRecord, table: Table, { lines }: Walk, near: Index): [Axis, Index][] {
  return table.axes.flatMap((axis, depth): [Axis, Index][] => {
    const above = near.slice(0, depth);
    const below = lines.filter((line) => name(line.index.slice(0, depth)) === name(above));
    const key = nextKey(axis, [...new Set(below.map((line) => line.index[depth]!))], record.known);
    return key ? [[axis, [...above, key]]] : [];
  });
}
