/** Of the instruments that a trial has named, those that suit another of its tables. */
import { evidence } from "../../layout/cells.ts";
import type { Sheet, TrialRecord } from "../../layout/record.ts";
import type { Table } from "../../layout/types.ts";
import { store } from "../../store/index.ts";
import type { Change } from "../scratch.ts";
import { folder } from "./attached.ts";
import { labelOf, type Instrument } from "./instruments.ts";

/** Units that one instrument may read alike. */
const KIN = [
  ["mm", "cm"],
  ["g", "kg"],
  ["N", "kN"],
  ["s", "min", "h"],
  ["dB", "dBA", "dB(A)"],
  ["℃", "°C"],
];

const unitsOf = ({ once, fields }: Table) => [...once, ...fields].flatMap(({ unit }) => unit || []);
const kinOf = (unit: string) => KIN.find((units) => units.includes(unit)) ?? [unit];

/** 0 if it does not suit. The register's range, such as `0～100 cm`, tells which of a table's units it reads. */
function fitness({ range }: Instrument, from: Table, table: Table): number {
  if (from === table) return 3;
  const ranged = /[0-9] *([^0-9 ][^ ]*) *$/.exec(range)?.[1];
  const read = unitsOf(from).filter((unit) => ranged && kinOf(ranged).includes(unit));
  const units = read.length ? read : ranged ? [ranged] : unitsOf(from);
  const wanted = unitsOf(table);
  if (units.some((unit) => wanted.includes(unit))) return 2;
  return ranged && wanted.some((unit) => kinOf(ranged).includes(unit)) ? 1 : 0;
}

/** The best-suited, as the changes that would name them. One named for the same table of another machine wins. */
export function suited(record: TrialRecord, { scope, table }: Sheet): (Change & { value: string })[] {
  const scored = [...record.readings.keys()].flatMap((path) => {
    const named = path.includes("/instrument/") && evidence(record.layout, path);
    const instrument =
      named && store.instruments.value.find(({ id, retired }) => id === named.id && !retired);
    return instrument ? [{ instrument, score: fitness(instrument, named.table, table) }] : [];
  });
  const best = Math.max(1, ...scored.map(({ score }) => score));
  const found = new Set(scored.flatMap(({ instrument, score }) => (score === best ? [instrument] : [])));
  return [...found].map((each) => ({
    path: folder(scope, "instrument", table) + each.id,
    value: labelOf(each),
  }));
}
