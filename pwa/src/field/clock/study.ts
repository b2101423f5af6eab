/** A time study's changes. It belongs to a row of a shift log, whose stopwatch fields are its classes of time. */
import { t } from "../../i18n.ts";
import { cellAt, cellPath, tables, type Cell } from "../../layout/cells.ts";
import { usable } from "../../layout/values.ts";
import { rowId } from "../ids.ts";
import type { Change } from "../scratch.ts";
import { dayOf } from "../today.ts";
import type { Recorder } from "../trial/recorder.ts";
import { elapsed, inUnit, lastLap, type Lap, type Study } from "./stopwatch.ts";
import { setClock } from "./timings.ts";

/** The cells of this cell's row that one clock fills. */
export const classesOf = ({ table, scope, index }: Cell): Cell[] =>
  table.fields.filter(({ stopwatch }) => stopwatch).map((field) => cellAt(table, scope, index, field));

export const isStudied = ({ table, field, index }: Cell): boolean =>
  !!table.study && field.stopwatch && index.length > 0;

/** Where the clock that fills this cell is kept. */
export const clockPath = (cell: Cell): string => (isStudied(cell) ? classesOf(cell)[0]! : cell).path;

/** A new row of the fault log with all that the shift's row says of it, and the first cell left to fill. */
function faultRow(recorder: Recorder, { table, scope, index }: Cell, at: number) {
  const record = recorder.record.value;
  const log = record.shown(tables(record.layout)).find(({ id }) => id === table.study?.faults);
  if (!log) return null;
  const row = [rowId()];
  const wrote: [string, string][] = [];
  let next: string | undefined;
  for (const { key, kind, carry } of log.fields) {
    const path = cellPath(log, scope, row, key);
    const value = kind === "date" ? dayOf(at) : carry && record.get(cellPath(table, scope, index, key));
    if (value) wrote.push([path, value]);
    else next ??= path;
  }
  const occurred = cellPath(log, scope, [], "occurred");
  if (log.once.some(({ key }) => key === "occurred") && record.get(occurred) !== "yes")
    wrote.push([occurred, "yes"]);
  return { wrote, next };
}

/** Ends one class and starts another. A new repair begins a fault's row, and this resolves with its next cell. */
export async function turn(
  recorder: Recorder,
  cell: Cell,
  laps: readonly Lap[],
  { key, at }: Lap,
): Promise<string | undefined> {
  const before = laps.filter((lap) => lap.key !== null).at(-1);
  const broke = key !== null && key === cell.table.study?.repair && before?.key !== key;
  const fault = broke ? faultRow(recorder, cell, at) : null;
  setClock(recorder.id, clockPath(cell), { laps: [...laps, { key, at, wrote: fault?.wrote }] });
  if (!fault) return undefined;
  const changes = fault.wrote.map(([path, value]) => ({ path, value }));
  await recorder.write(changes, t("班次计时中记下故障", "A fault was timed in a shift"));
  return fault.next;
}

/** As if the last change had not been made. A fault's row goes too, unless the tester has added to it. */
export async function takeBack(recorder: Recorder, cell: Cell, study: Study): Promise<void> {
  const undone = lastLap(study);
  setClock(recorder.id, clockPath(cell), { laps: study.laps.slice(0, -1), undone });
  const wrote = new Map(undone.wrote);
  const row = undone.wrote?.[0]?.[0].replace(/[^/]*$/, "");
  const { readings } = recorder.record.value;
  if (!row || [...readings].some(([path, value]) => path.startsWith(row) && wrote.get(path) !== value))
    return;
  const changes = [...wrote.keys()].map((path) => ({
    path,
    value: recorder.cell(path)?.history.at(-2)?.value ?? null,
  }));
  await recorder.write(changes, t("撤销", "Undone"));
}

/** What the study gives its row. A class that never ran is 0, unless something was typed there. */
export function totals(recorder: Recorder, cell: Cell, study: Study): Change[] {
  const { table, scope, index } = cell;
  const times = classesOf(cell).flatMap(({ path, field }) => {
    const value = inUnit(elapsed(study, Date.now(), field.key), field.unit);
    const typed = recorder.filled(path) && !study.laps.some(({ key }) => key === field.key);
    return typed || usable(field, value) !== value ? [] : [{ path, value }];
  });
  const days = table.fields
    .filter(({ kind }) => kind === "date")
    .map(({ key }) => ({ path: cellPath(table, scope, index, key), value: dayOf(study.laps[0]!.at) }));
  return [...times, ...days.filter(({ path }) => !recorder.filled(path))];
}
