/** The tables that a trial asks for, in the order of the work, and how far each has got. */
import { MACHINES, MOST_MACHINES, scopes, type Cell } from "../../layout/cells.ts";
import { missing } from "../../layout/counts.ts";
import { isEmpty, type Sheet, type TrialRecord } from "../../layout/record.ts";
import type { Section, Table } from "../../layout/types.ts";
import type { Concern } from "./concerns.ts";
import type { Recorder } from "./recorder.ts";

export interface Place {
  scope: string;
  section: Section;
  table: Table;
}

export interface Progress extends Place {
  sheet: Sheet;
  begun: boolean;
  missing: Cell[];
  concerns: Concern[];
}

/** With `spare`, one more machine is offered while their number is unknown, as it is after joining offline. */
export function placesOf(record: TrialRecord, spare = false): Place[] {
  const { sections } = record.layout;
  const offered = (table: Table) => record.shown([...table.once, ...table.fields]).length > 0;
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
            .filter(offered)
            .map((table) => ({ scope, section, table })),
        ),
    );
  });
}

export function progressOf(recorder: Recorder, place: Place): Progress {
  const record = recorder.record.value;
  const sheet = record.sheet(place.table, place.scope);
  return {
    ...place,
    sheet,
    begun: !isEmpty(sheet),
    missing: missing(record, sheet),
    concerns: recorder.concerns(sheet),
  };
}
