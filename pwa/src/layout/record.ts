/**
 * A trial's readings, sorted into the layout's tables: the twin of engine/record.py.
 * A table is read only when it is asked for, since each reading that is saved makes a new record.
 */
import { applies, cellIn, cellPath, fixedCount, locate, natural, scopes, tables } from "./cells.ts";
import { brief, compare, minus, number, over, times, type Exact } from "./exact.ts";
import { both } from "./text.ts";
import type { Axis, Field, Index, Layout, Lookup, Readings, Table, Text, When } from "./types.ts";
import { usable } from "./values.ts";

/** Why what a cell holds cannot be used. */
export interface Fault {
  code: "conflict" | "unreadable" | "impossible";
  cause: Text;
  paths: string[];
}

/** One row of a table, or its `once` fields. */
export class Row {
  readonly index: Index;
  /** A cell's path is this followed by its key. */
  readonly start: string;
  readonly texts = new Map<string, string>();
  readonly numbers = new Map<string, Exact>();
  readonly faults = new Map<string, Fault>();

  constructor(table: Table, scope: string, index: Index) {
    this.index = index;
    this.start = cellPath(table, scope, index, "");
  }

  /** The number at a key that is known to have one. */
  at(key: string): Exact {
    return this.numbers.get(key)!;
  }

  /** As it was typed, unless it is derived. */
  shown(key: string): string {
    return this.texts.get(key) ?? brief(this.at(key));
  }

  holds(key: string): boolean {
    return this.texts.has(key) || this.faults.has(key) || this.numbers.has(key);
  }

  take(field: Field, text: string | null): void {
    const paths = [this.start + field.key];
    const value = text === null ? null : usable(field, text);
    if (value === null) {
      const cause = both("记录有冲突，尚未裁定", "the readings conflict, and nobody has settled them");
      this.faults.set(field.key, { code: "conflict", cause, paths });
    } else if (typeof value !== "string") {
      const code = value.code === "impossible" ? "impossible" : "unreadable";
      this.faults.set(field.key, { code, cause: value.text, paths });
    } else {
      this.texts.set(field.key, value);
      if (field.kind === "number") this.numbers.set(field.key, number(value));
    }
  }
}

/** What has been recorded in one table for one scope. */
export interface Sheet {
  table: Table;
  scope: string;
  once: Row;
  rows: Row[];
}

type Derived = NonNullable<Table["derived"]>;

const operands = (derived: Derived) => [...new Set([...derived.top, ...(derived.bottom ?? [])])];

export function isEmpty({ rows, once }: Sheet): boolean {
  return !(rows.length || once.texts.size || once.faults.size);
}

export function fieldOf(table: Table, key: string): Field {
  return [...table.fields, ...table.once].find((field) => field.key === key)!;
}

/** The keys from which the row has, or would have, its value for `key`. */
export function sources(table: Table, row: Row, key: string): string[] {
  if (table.derived?.key === key && !row.texts.has(key)) {
    const keys = operands(table.derived);
    const byDefault = fieldOf(table, table.derived.top[0]).method === table.methods[0]?.key;
    if (keys.some((other) => row.holds(other)) || (byDefault && !row.holds(key))) return keys;
  }
  return [key];
}

function derive(derived: Derived, row: Row): void {
  const { key, top, bottom } = derived;
  const keys = operands(derived);
  let fault = [key, ...keys].map((each) => row.faults.get(each)).find(Boolean);
  if (!fault && keys.every((each) => row.numbers.has(each))) {
    const above = minus(row.at(top[0]), row.at(top[1]));
    const below = bottom ? minus(row.at(bottom[0]), row.at(bottom[1])) : number("1");
    let cause = both(
      "两种方法都有记录且结果不同，请清除其一",
      "both methods are recorded and differ: clear one",
    );
    if (above[0] < 0n || below[0] <= 0n) {
      const given = keys.map((each) => row.texts.get(each)).join(", ");
      cause = both(`由 ${given} 算不出可能的值`, `no possible value follows from ${given}`);
    } else {
      const value = over(times(number(derived.scale), above), below);
      if (!row.numbers.has(key)) row.numbers.set(key, value);
      if (compare(row.at(key), value) === 0) return;
    }
    const paths = [...keys, key].filter((each) => row.texts.has(each)).map((each) => row.start + each);
    fault = { code: "impossible", cause, paths };
  }
  if (fault) {
    row.faults.set(key, fault);
    row.numbers.delete(key);
  }
}

export class TrialRecord implements Lookup {
  readonly layout: Layout;
  readonly readings: Readings;
  readonly conflicts: readonly string[];
  /** What conditions are put to: the values, and empty text where a cell holds something unusable. */
  readonly known: Lookup = {
    get: (path) =>
      this.get(path) ?? (this.conflicts.includes(path) || this.readings.get(path) ? "" : undefined),
  };
  private readonly values = new Map<string, string | undefined>();
  private readonly sheets = new Map<string, Sheet>();

  constructor(layout: Layout, readings: Readings, conflicts: readonly string[] = []) {
    this.layout = layout;
    this.readings = readings;
    this.conflicts = conflicts;
  }

  /** The stored text at a path, if it can be used. */
  get(path: string): string | undefined {
    if (!this.values.has(path)) {
      const text = this.conflicts.includes(path) ? undefined : this.readings.get(path);
      const cell = text && locate(this.layout, path);
      const value = cell && usable(cell.field, text);
      this.values.set(path, (typeof value === "string" && value) || undefined);
    }
    return this.values.get(path);
  }

  /** The tables or fields that are not known not to apply. */
  shown<T extends { when: When }>(all: readonly T[]): T[] {
    return all.filter(({ when }) => applies(when, this.known) !== false);
  }

  /** The highest index that holds a reading on an axis that takes its count from them; 0 if none does. */
  reach(axis: Axis): number {
    const found = this.shown(tables(this.layout)).flatMap((table) => {
      const depth = table.axes.findIndex((each) => each.own_count === axis.own_count);
      const sheets =
        depth < 0 ? [] : scopes(table.scope, this.readings).map((scope) => this.sheet(table, scope));
      return sheets.flatMap(({ rows }) => rows.map((row) => Number(row.index[depth])));
    });
    return found.reduce((most, index) => Math.max(most, index), 0);
  }

  sheet(table: Table, scope: string): Sheet {
    const name = `${scope}/${table.id}`;
    if (!this.sheets.has(name)) this.sheets.set(name, this.sort(table, scope));
    return this.sheets.get(name)!;
  }

  private sort(table: Table, scope: string): Sheet {
    const once = new Row(table, scope, []);
    const found = new Map<string, Row>();
    const take = (text: string | null, path: string) => {
      const cell = path.startsWith(once.start) && cellIn(table, scope, path);
      if (!cell || (text !== null && (!text.trim() || this.conflicts.includes(path)))) return;
      const name = cell.index.join("/");
      if (name && !found.has(name)) found.set(name, new Row(table, scope, cell.index));
      (found.get(name) ?? once).take(cell.field, text);
    };
    this.readings.forEach(take);
    for (const path of this.conflicts) take(null, path);

    let rows = [...found.values()];
    for (const [depth, axis] of table.axes.entries()) {
      const last = fixedCount(axis, this);
      if (last) rows = rows.filter((row) => Number(row.index[depth]) <= last);
    }
    rows.sort((a, b) =>
      a.index.reduce((order, key, depth) => order || natural(key, b.index[depth] ?? ""), 0),
    );
    if (table.derived) for (const row of rows) derive(table.derived, row);
    return { table, scope, once, rows };
  }
}
