/** The phone's early warning about calibration. The server decides, from the register as it then stands. */
import { t } from "../../i18n.ts";
import { standing } from "../../lab/calibration.ts";
import { isEmpty, type Sheet, type TrialRecord } from "../../layout/record.ts";
import type { Schema } from "../../schema.ts";
import { store } from "../../store/index.ts";
import { today } from "../today.ts";
import { folder, under } from "./attached.ts";

export type Instrument = Schema["Instrument"];

export const labelOf = ({ name, number, serial }: Instrument): string => `${name} ${number || serial}`.trim();

/** Why the instrument's calibration does not cover the days of the test, if it does not. */
export function lapse(record: TrialRecord, instrument: Instrument): string | null {
  const first = record.get("site/date") ?? today();
  const found = standing(instrument.calibrations, first);
  if (found.state === "none") return t(`没有覆盖 ${first} 的校准记录`, `No calibration covers ${first}`);
  if (found.state !== "lapsed" && found.until >= (record.get("site/end_date") ?? first)) return null;
  return t(`校准已于 ${found.until} 到期`, `Its calibration ran out on ${found.until}`);
}

export function lapses(record: TrialRecord, { scope, table }: Sheet): string[] {
  const start = folder(scope, "instrument", table);
  return under(record.readings, start).flatMap(([path, name]) => {
    const instrument = store.instruments.value.find(({ id }) => start + id === path);
    const why = instrument ? lapse(record, instrument) : t("不在仪器台账中", "It is not in the register");
    return why ? [name + t("：", ": ") + why] : [];
  });
}

/** Whether a table that has been measured should name an instrument, and could. */
export function lacksInstrument(record: TrialRecord, sheet: Sheet): boolean {
  if (!sheet.table.measured || isEmpty(sheet) || store.instruments.value.every(({ retired }) => retired))
    return false;
  return !under(record.readings, folder(sheet.scope, "instrument", sheet.table)).length;
}
