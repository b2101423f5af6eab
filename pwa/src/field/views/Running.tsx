/** The running mean and spread of the field in hand, or in a log, its total. No verdict rests on them. */
import { say, t } from "../../i18n.ts";
import { indexName, type Cell } from "../../layout/cells.ts";
import { mean, rounded, spread, total } from "../../layout/exact.ts";
import { fieldOf, type Row } from "../../layout/record.ts";
import type { Entry } from "../entry/entry.ts";
import { isLog } from "./LogView.tsx";

function figures(rows: Row[], keys: string[], summed: boolean): string | null {
  const held = rows.flatMap((row) => keys.filter((key) => row.numbers.has(key)).map((key) => ({ row, key })));
  if (held.length < (summed ? 1 : 2)) return null;
  const values = held.map(({ row, key }) => row.at(key));
  const places = Math.max(
    ...held.map(({ row, key }) => (row.texts.get(key) ?? "0.0").split(".")[1]?.length ?? 0),
  );
  if (summed) return `${t("累计", "total")} ${rounded(total(values), places)}`;
  return `${t("均值", "mean")} ${rounded(mean(values), places + 1)} ${t("极差", "range")} ${rounded(spread(values), places)}`;
}

function linesFor({ table, field, index }: Cell, rows: Row[]): string[] {
  if (!index.length || field.carry) return [];
  const shown = field.method && table.derived ? fieldOf(table, table.derived.key) : field;
  // The fields that lie across a lane are one quantity, measured left and right.
  const abreast = table.plan?.kind === "passes" && table.axes.length === 2;
  const keys = (abreast ? table.fields.filter(({ unit }) => unit === shown.unit) : [shown]).map(
    ({ key }) => key,
  );
  const whole = figures(rows, keys, isLog(table));
  if (!whole) return [];
  const part =
    index.length > 1 &&
    figures(
      rows.filter((row) => row.index[0] === index[0]),
      keys,
      isLog(table),
    );
  if (!part || part === whole)
    return [say(keys.length > 1 ? table.title : shown.label), `${whole} ${shown.unit}`];
  return [`${say(indexName(table.axes[0]!, index[0]!))} ${part}`, `${t("全表", "All")} ${whole}`];
}

export function Running({ entry: { cursor, saved } }: { entry: Entry }) {
  const { rows } = cursor.sheet.value;
  const found = [cursor.cell.value, saved.value].map((cell) => (cell ? linesFor(cell, rows) : []));
  return (
    <p class="entry-running grow">
      {found
        .find((lines) => lines.length)
        ?.map((line, at) => (
          <span key={at} class="bar-clipped">
            {line}
          </span>
        ))}
    </p>
  );
}
