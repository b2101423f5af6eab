/** The tables that a trial asks for, in the order of the work, and how far each has got. */
import { MACHINES, MOST_MACHINES, scopes, type Cell } from "../../layout/cells.ts";
import { missing } from "../../layout/counts.ts";
import { isEmpty, type Sheet, type TrialRecord } from "../../layout/record.ts";
import type { Section, Table } from "../../layout/types.ts";
import { isChosenKind, ITEMS } from "../trials/Items.tsx";
import type { Concern } from "./concerns.ts";
import type { Recorder } from "./recorder.ts";
import { isWaivers, waiversOn } from "./waivers.ts";

export interface Place {
  scope: string;
  section: Section;
  table: Table;
}

export interface Progress extends Place {
  sheet: Sheet;
  begun: boolean;
  waived: boolean;
  missing: Cell[];
  concerns: Concern[];
}

/** With `spare`, one more machine is offered while their number is unknown, as it is after joining offline. */
export function placesOf(record: TrialRecord, spare = false): Place[] {
  const { sections } = record.layout;
  const offered = (table: Table, scope: string) => {
    // A waiver is made in the table that it bears on, and items are chosen once the kind of inspection asks.
    if (isWaivers(table)) return !isEmpty(record.sheet(table, scope));
    return table.id === ITEMS
      ? isChosenKind(record)
      : record.shown([...table.once, ...table.fields]).length > 0;
  };
  return [...new Set(sections.map((section) => section.scope))].flatMap((kind) => {
    const all = scopes(kind, record.readings);
    if (spare && kind === "machine" && !record.get(MACHINES) && all.length < MOST_MACHINES)
      all.push(`m${all.length + 1}`);
    return all.flatMap((scope) =>
      sections
        .filter((section) => section.scope === kind)
        .flatMap((section) =>
          record
            .shown(section.tables)
            .filter((table) => offered(table, scope))
            .map((table) => ({ scope, section, table })),
        ),
    );
  });
}

/** An optional table that nobody has used, which stays out of the way. */
export const isUnused = (record: TrialRecord, { table, scope }: Place): boolean =>
  table.optional && isEmpty(record.sheet(table, scope));

export function progressOf(recorder: Recorder, place: Place): Progress {
  const record = recorder.record.value;
  const sheet = record.sheet(place.table, place.scope);
  return {
    ...place,
    sheet,
    begun: !isEmpty(sheet),
    waived: waiversOn(record, sheet).length > 0,
    missing: missing(record, sheet),
    concerns: recorder.concerns(sheet),
  };
}
