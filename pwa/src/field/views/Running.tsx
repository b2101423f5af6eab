/** The running mean and spread of the field in hand, or in a log, its total. No verdict rests on them. */
import { say, t } from "../../i18n.ts";
import { indexName } from "../../layout/cells.ts";
import { mean, rounded, spread, total } from "../../layout/exact.ts";
import type { Row } from "../../layout/record.ts";
import type { Entry } from "../entry/entry.ts";
import { isLog } from "./LogView.tsx";

function figures(all: Row[], key: string, summed: boolean): string | null {
  const rows = all.filter((row) => row.numbers.has(key));
  if (rows.length < (summed ? 1 : 2)) return null;
  const values = rows.map((row) => row.at(key));
  const places = Math.max(
    ...rows.map((row) => (row.texts.has(key) ? (row.shown(key).split(".")[1]?.length ?? 0) : 1)),
  );
  if (summed) return `${t("累计", "total")} ${rounded(total(values), places)}`;
  return `${t("均值", "mean")} ${rounded(mean(values), places + 1)} ${t("极差", "range")} ${rounded(spread(values), places)}`;
}

export function Running({ entry: { cursor, saved, table } }: { entry: Entry }) {
  const { rows } = cursor.sheet.value;
  const summed = isLog(table);
  const [lines = []] = [cursor.cell.value, saved.value].flatMap((cell) => {
    if (!cell?.index.length || cell.field.carry) return [];
    const { field, index } = cell;
    const shown =
      field.method && table.derived ? table.fields.find(({ key }) => key === table.derived!.key)! : field;
    const whole = figures(rows, shown.key, summed);
    if (!whole) return [];
    const part =
      index.length > 1 &&
      figures(
        rows.filter((row) => row.index[0] === index[0]),
        shown.key,
        summed,
      );
    if (part && part !== whole)
      return [[`${say(indexName(table.axes[0]!, index[0]!))} ${part}`, `${t("全表", "All")} ${whole}`]];
    return [[say(shown.label), `${whole} ${shown.unit}`]];
  });
  return (
    <p class="entry-running grow">
      {lines.map((line, at) => (
        <span key={at} class="bar-clipped">
          {line}
        </span>
      ))}
    </p>
  );
}
