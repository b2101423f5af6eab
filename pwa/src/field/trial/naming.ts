/** Paths and stored values in a tester's words. */
import { say, t } from "../../i18n.ts";
import { evidence, indexName, locate, natural, tableName, type Cell } from "../../layout/cells.ts";
import type { TrialRecord } from "../../layout/record.ts";
import { join } from "../../layout/text.ts";
import type { Field, Layout } from "../../layout/types.ts";
import { show } from "../../layout/values.ts";

/** A cell within its table. A row of an open list is counted, since its id means nothing. */
export function cellName(record: TrialRecord, { table, scope, index, field }: Cell): string {
  const above = String(index.slice(0, -1));
  const earlier = (key: string) =>
    record
      .sheet(table, scope)
      .rows.filter(
        (row) => String(row.index.slice(0, -1)) === above && natural(row.index[index.length - 1]!, key) < 0,
      );
  const row = index.map((key, depth) => {
    const axis = table.axes[depth]!;
    return indexName(axis, axis.kind === "open" ? String(earlier(key).length + 1) : key);
  });
  return say(join([...row, field.label]));
}

export function pathName(record: TrialRecord, path: string): string {
  const cell = locate(record.layout, path);
  if (cell) return `${say(tableName(cell.table, cell.scope))} · ${cellName(record, cell)}`;
  const found = evidence(record.layout, path);
  if (!found) return path;
  const kinds = {
    remark: t("说明", "Remark"),
    note: t("备注", "Note"),
    photo: t("照片", "Photo"),
    instrument: t("仪器", "Instrument"),
    confirmation: t("确认无误", "Confirmed"),
  };
  const parts = [tableName(found.table, found.scope), ...(found.field ? [found.field.label] : [])];
  return `${say(join(parts))} · ${kinds[found.kind]}`;
}

/** A stored value without its unit. A position's third part is its accuracy. */
export function valueWords(field: Field, value: string): string {
  return field.kind === "position" ? value.replace(/^(.+,.+),(.+)$/, "$1 ±$2 m") : say(show(field, value));
}

export function valueName(field: Field | undefined, value: string | null): string {
  if (value === null) return t("（清除）", "(cleared)");
  return field ? `${valueWords(field, value)} ${field.unit}`.trim() : value;
}

export const valueAt = (layout: Layout, path: string, value: string | null): string =>
  valueName(locate(layout, path)?.field, value);
