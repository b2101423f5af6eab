/** A table's rows laid out as a spreadsheet. Pasted blocks fall on the same grid. */
import type { Cell } from "../../layout/cells.ts";
import { both, join } from "../../layout/text.ts";
import type { Field, Table, Text } from "../../layout/types.ts";
import type { Line } from "../entry/walk.ts";

export interface GridRow {
  key: string;
  /** The heading over this row and those after it that share it. */
  group: Text | null;
  name: Text;
  cells: (Cell | undefined)[];
}

export interface Grid {
  corner: Text;
  columns: Text[];
  rows: GridRow[];
}

export function grouped<T>(items: readonly T[], keyOf: (item: T) => string | undefined): T[][] {
  const groups = new Map<string | undefined, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

export function withUnit({ label, unit }: Pick<Field, "label" | "unit">): Text {
  return unit ? both(`${label.zh} (${unit})`, `${label.en} (${unit})`) : label;
}

/** With one field on two axes, the first axis goes across: sixty rows of one column are no use for checking. */
function pivoted(field: Field, lines: readonly Line[]): Grid {
  const columns = grouped(lines, (line) => line.index[0]);
  const longest = columns.reduce((a, b) => (b.length > a.length ? b : a));
  return {
    corner: withUnit(field),
    columns: columns.map((column) => column[0]!.names[0]!),
    rows: longest.map((line, at) => ({
      key: line.index[1]!,
      group: null,
      name: line.names[1]!,
      cells: columns.map((column) => column[at]?.cells[0]),
    })),
  };
}

export function grid(table: Table, lines: readonly Line[]): Grid {
  const used = new Set(lines.flatMap((line) => line.cells.map((cell) => cell.field)));
  const fields = table.fields.filter((field) => used.has(field));
  const last = table.axes[table.axes.length - 1]!;
  if (fields.length === 1 && table.axes.length === 2 && last.kind !== "open")
    return pivoted(fields[0]!, lines);
  return {
    corner: last.label,
    columns: fields.map(withUnit),
    rows: lines.map(({ index, names, cells }) => ({
      key: index.join("/"),
      group: names.length > 1 ? join(names.slice(0, -1)) : null,
      name: names[names.length - 1]!,
      cells: fields.map((field) => cells.find((cell) => cell.field === field)),
    })),
  };
}
