/** Where the values of a column or a block copied from a spreadsheet would go. */
import type { Cell } from "../../layout/cells.ts";
import { both } from "../../layout/text.ts";
import type { Table, Text } from "../../layout/types.ts";
import { usable } from "../../layout/values.ts";
import { grid } from "../views/grid.ts";
import type { Walk } from "./walk.ts";

export const MOST_PASTED = 2000;

export interface Placed {
  values: { cell: Cell; value: string }[];
  faults: Text[];
  /** The first line was taken for headings and left out. */
  headed: boolean;
}

const NO_VALUE = /^[\s/／—–-]*$/;

export const isBlock = (text: string): boolean => /[\t\r\n]/.test(text.trim());

/** Spreadsheets quote a cell that holds a line break or a tab. */
export function split(text: string): string[][] {
  const lines: string[][] = [[]];
  const cells = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy;
  for (const [, quoted, plain = "", end] of text.trimEnd().matchAll(cells)) {
    lines[lines.length - 1]!.push(quoted?.replaceAll('""', '"') ?? plain);
    if (!end) break;
    if (end !== "\t") lines.push([]);
  }
  return lines;
}

function targets(table: Table, walk: Walk, from: Cell, wide: boolean): (Cell | undefined)[][] {
  const onwards = (cells: Cell[]) => cells.slice(cells.findIndex((cell) => cell.path === from.path));
  if (!from.index.length) return wide ? [onwards(walk.once)] : onwards(walk.once).map((cell) => [cell]);
  if (!wide) return onwards(walk.cells.filter((cell) => cell.field === from.field)).map((cell) => [cell]);
  const rows = grid(table, walk.lines).rows.map((row) => row.cells);
  const columnIn = (cells: (Cell | undefined)[]) => cells.findIndex((cell) => cell?.path === from.path);
  const top = rows.findIndex((cells) => columnIn(cells) >= 0);
  return rows.slice(top).map((cells) => cells.slice(columnIn(rows[top]!)));
}

/** A column runs down one field from the cell `from`; a block lies on the grid with its corner there. */
export function place(table: Table, walk: Walk, from: Cell, block: string[][]): Placed {
  const placed: Placed = { values: [], faults: [], headed: false };
  if (block.flat().length > MOST_PASTED) {
    placed.faults.push(both(`一次最多粘贴 ${MOST_PASTED} 个数据`, `At most ${MOST_PASTED} values at a time`));
    return placed;
  }
  if (!walk.cells.some((cell) => cell.path === from.path)) return placed;
  const cells = targets(
    table,
    walk,
    from,
    block.some((line) => line.length > 1),
  );
  const heading = (text: string, at: number) => {
    const field = cells[0]?.[at]?.field;
    // A mistyped figure such as "l2.5" must be refused: leaving it out would shift every other value up.
    const wordy = /^[^0-9]{2}/.test(text.trim()) && !/[0-9][.,。][0-9]/.test(text) && !NO_VALUE.test(text);
    return !!field && field.kind !== "text" && field.kind !== "choice" && field.kind !== "check" && wordy;
  };
  placed.headed = block.length > 1 && block[0]!.every(heading);

  const first = placed.headed ? 1 : 0;
  let beyond = 0;
  for (const [row, line] of block.slice(first).entries()) {
    for (const [column, text] of line.entries()) {
      if (NO_VALUE.test(text)) continue;
      const cell = cells[row]?.[column];
      const value = cell && usable(cell.field, text);
      if (!cell || !value) beyond += 1;
      else if (typeof value === "string") placed.values.push({ cell, value });
      else {
        const [down, across] = [row + first + 1, column + 1];
        const { zh, en } = value.text;
        placed.faults.push(
          both(`第 ${down} 行第 ${across} 列：${zh}`, `Row ${down}, column ${across}: ${en}`),
        );
      }
    }
  }
  if (beyond) {
    placed.faults.push(
      both(`有 ${beyond} 个数据超出了表格`, `${beyond} of the values fall outside the table`),
    );
  }
  return placed;
}
