/** Each row's own ratio. It carries no finding: the limits are for the whole table. */
import { useComputed } from "@preact/signals";
import { answer } from "../engine/provisional.ts";
import { say, t } from "../i18n.ts";
import { type Cell, cellIn, cellPath, indexName } from "../layout/cells.ts";
import { join } from "../layout/text.ts";
import type { Table, Text } from "../layout/types.ts";
import { withUnit } from "./outcomes.ts";

const ofRow = ({ table, scope, index }: Cell) => answer.value?.rows[cellPath(table, scope, index, "")] ?? [];

/** For the first of these cells whose row has a ratio: at most two lines. */
export function rowLines(cells: (Cell | null)[]): string[] {
  const cell = cells.find((each) => each && ofRow(each).length);
  if (!cell) return [];
  const row = say(join(cell.index.map((key, depth) => indexName(cell.table.axes[depth]!, key))));
  const lines = ofRow(cell).map((figure) => `${say(figure.name)} ${withUnit(figure)}`);
  return lines.length > 1 ? lines.slice(0, 2).map((line) => t("本行 ", "Row: ") + line) : [row, ...lines];
}

export interface Ratio {
  name: Text;
  unit: string;
}

/** The ratios that any row of a table has. The caller is drawn again only when that list changes. */
export function useRatios(table: Table, scope: string): Ratio[] {
  const listed = useComputed(() => {
    const rows = Object.entries(answer.value?.rows ?? {}).filter(([start]) =>
      cellIn(table, scope, start + table.fields[0]?.key),
    );
    const all = rows.flatMap(([, figures]) =>
      figures.map(({ name, unit }) => JSON.stringify({ name, unit })),
    );
    return `[${[...new Set(all)]}]`;
  });
  return JSON.parse(listed.value);
}

export function RatioCell({ ratio, cell }: { ratio: Ratio; cell: Cell | undefined }) {
  return (
    <td class="findings-ratio">
      {cell && ofRow(cell).find(({ name }) => name.en === ratio.name.en)?.display}
    </td>
  );
}
