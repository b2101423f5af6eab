/** The running mean and spread of the field in hand, or in a log, the machine's total. No verdict rests on them. */
import { rowLines } from "../../findings/index.ts";
import { say, t } from "../../i18n.ts";
import { indexName, scopeName, type Cell } from "../../layout/cells.ts";
import { mean, rounded, spread } from "../../layout/exact.ts";
import { fieldOf, type Row } from "../../layout/record.ts";
import type { Entry } from "../entry/entry.ts";
import { machineOf, reached } from "./Goals.tsx";
import { isLog } from "./LogView.tsx";

function figures(rows: Row[], keys: string[]): string | null {
  const held = rows.flatMap((row) => keys.filter((key) => row.numbers.has(key)).map((key) => ({ row, key })));
  if (held.length < 2) return null;
  const values = held.map(({ row, key }) => row.at(key));
  const places = Math.max(
    ...held.map(({ row, key }) => (row.texts.get(key) ?? "0.0").split(".")[1]?.length ?? 0),
  );
  return `${t("均值", "mean")} ${rounded(mean(values), places + 1)} ${t("极差", "range")} ${rounded(spread(values), places)}`;
}

function linesFor({ table, field, index }: Cell, rows: Row[]): string[] {
  if (!index.length || field.carry || isLog(table)) return [];
  const shown = field.method && table.derived ? fieldOf(table, table.derived.key) : field;
  // The fields that lie across a lane are one quantity, measured left and right.
  const abreast = table.plan?.kind === "passes" && table.axes.length === 2;
  const keys = (abreast ? table.fields.filter(({ unit }) => unit === shown.unit) : [shown]).map(
    ({ key }) => key,
  );
  const whole = figures(rows, keys);
  if (!whole) return [];
  const part =
    index.length > 1 &&
    figures(
      rows.filter((row) => row.index[0] === index[0]),
      keys,
    );
  if (!part || part === whole)
    return [say(keys.length > 1 ? table.title : shown.label), `${whole} ${shown.unit}`];
  return [`${say(indexName(table.axes[0]!, index[0]!))} ${part}`, `${t("全表", "All")} ${whole}`];
}

function goalFor({ recorder, cursor }: Entry, { table, index }: Cell): string[] {
  const [sheet, goal] = [cursor.sheet.value, table.study?.goals[0]];
  const machine = goal && machineOf(sheet.rows.find((row) => String(row.index) === String(index)));
  if (!machine) return [];
  const { words } = reached(recorder.record.value, sheet, goal, machine);
  return [`${say(scopeName(`m${machine}`))} ${say(goal.label)}`, words];
}

export function Running({ entry }: { entry: Entry }) {
  const { cursor, saved } = entry;
  const { rows } = cursor.sheet.value;
  const found = [cursor.cell.value, saved.value].map((cell) =>
    cell ? [...goalFor(entry, cell), ...linesFor(cell, rows)] : [],
  );
  return (
    <p class="entry-running grow">
      {[rowLines([cursor.cell.value, saved.value]), ...found]
        .find((lines) => lines.length)
        ?.map((line, at) => (
          <span key={at} class="bar-clipped">
            {line}
          </span>
        ))}
    </p>
  );
}
