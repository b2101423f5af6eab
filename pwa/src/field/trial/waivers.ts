/** Requirements marked not applicable or not tested. Each is a row of a waiver table, until a lead accepts it. */
import { cellPath, tables } from "../../layout/cells.ts";
import type { Row, Sheet, TrialRecord } from "../../layout/record.ts";
import type { Need, Table } from "../../layout/types.ts";
import type { Change } from "../scratch.ts";
import { isChosenKind, itemsOf } from "../trials/Items.tsx";

export const isWaivers = (table: Table): boolean => table.prefix === "waiver";

export const waiversFor = ({ layout }: TrialRecord, { scope }: Table): Table | undefined =>
  tables(layout).find((each) => isWaivers(each) && each.scope === scope);

/** The requirements of this trial whose results are recorded in a table. */
export function needsOf(record: TrialRecord, table: Table): Need[] {
  const fields = record.shown([...table.once, ...table.fields]);
  const places = [table.id, ...fields.map(({ key }) => `${table.id}/${key}`)];
  const chosen = (item: string) =>
    !isChosenKind(record) ||
    itemsOf(record.layout).some(({ key, path }) => key === item && record.get(path) === "yes");
  return (record.layout.requirements ?? []).filter(
    ({ scope, cells, item }) =>
      scope === table.scope && cells.some((each) => places.includes(each)) && chosen(item),
  );
}

/** The waivers that bear on a table. */
export function waiversOn(record: TrialRecord, { table, scope }: Sheet): Row[] {
  const list = waiversFor(record, table);
  const rows = list ? record.sheet(list, scope).rows : [];
  const names = rows.length ? needsOf(record, table).flatMap(({ key, item }) => [key, item]) : [];
  return rows.filter((row) => names.includes(row.texts.get("what") ?? ""));
}

/** The requirement's key is the row's id too, so that two phones' waivers of it meet. */
export function waiver(list: Table, scope: string, what: string, mark: string, reason: string): Change[] {
  return Object.entries({ what, mark, reason }).map(([key, value]) => ({
    path: cellPath(list, scope, [what], key),
    value,
  }));
}
