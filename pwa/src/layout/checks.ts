/** The layout's field checks: the twin of engine/checks.py. tests/vectors/checks.json binds both. */
import * as exact from "./exact.ts";
import { brief, compare, number, type Exact } from "./exact.ts";
import { fieldOf, sources, type Row, type Sheet, type TrialRecord } from "./record.ts";
import { same } from "./text.ts";
import type { Check, Text } from "./types.ts";
import { daysIn, isoDate, show } from "./values.ts";

export interface Breach {
  /** The cells at fault. */
  paths: string[];
  /** What was found in them. */
  found: Text;
}

const MOST_PLACES = 60;

function pathsOf(sheet: Sheet, rows: Row[], key: string): string[] {
  return rows.flatMap((row) => sources(sheet.table, row, key).map((source) => row.start + source));
}

function admits({ low, high }: Check, value: Exact): boolean {
  return (!low || compare(value, number(low)) >= 0) && (!high || compare(value, number(high)) <= 0);
}

function outside(check: Check, value: Exact): boolean {
  return !admits(check, value) || (check.strict && compare(value, number(check.low ?? "0")) === 0);
}

function listed(sheet: Sheet, rows: Row[], key: string): Breach[] {
  const found = same(rows.map((row) => row.shown(key)).join(", "));
  return rows.length ? [{ paths: pathsOf(sheet, rows, key), found }] : [];
}

function mean(record: TrialRecord, sheet: Sheet, check: Check, rows: Row[]): Breach[] {
  const per = check.per ? record.get(check.per) : "1";
  if (!rows.length || !per || !number(per)[0]) return [];
  const average = exact.mean(rows.map((row) => row.at(check.key)));
  const value = exact.over(exact.times(number(check.scale), average), number(per));
  if (!outside(check, value)) return [];
  // Too few places could show a value that is outside the limit as being on it.
  let places = 2;
  while (
    places < MOST_PLACES &&
    admits(check, number(exact.rounded(value, places))) !== admits(check, value)
  ) {
    places += 1;
  }
  return [{ paths: pathsOf(sheet, rows, check.key), found: same(exact.rounded(value, places)) }];
}

function spread(sheet: Sheet, check: Check, rows: Row[]): Breach[] {
  return [...new Set(rows.map((row) => row.index[0]))].flatMap((first) => {
    const group = rows.filter((row) => row.index[0] === first);
    const width = exact.spread(group.map((row) => row.at(check.key)));
    return compare(width, number(check.high ?? "0")) > 0 ? listed(sheet, group, check.key) : [];
  });
}

function margin(sheet: Sheet, check: Check, rows: Row[]): Breach[] {
  const floor = sheet.once.numbers.get(check.other ?? "");
  if (!floor) return [];
  const least = exact.plus(floor, number(check.low ?? "0"));
  const near = rows.filter((row) => compare(row.at(check.key), least) < 0);
  if (!near.length) return [];
  const lowest = exact.least(near.map((row) => row.at(check.key)));
  const found = same(`${brief(lowest)} − ${brief(floor)} = ${brief(exact.minus(lowest, floor))}`);
  return [{ paths: [...pathsOf(sheet, near, check.key), sheet.once.start + check.other], found }];
}

function parts(check: Check, rows: Row[]): Breach[] {
  return rows.flatMap((row) => {
    const keys = check.keys.filter((key) => row.numbers.has(key));
    if (compare(exact.total(keys.map((key) => row.at(key))), row.at(check.key)) <= 0) return [];
    const found = same(`${keys.map((key) => row.shown(key)).join(" + ")} > ${row.shown(check.key)}`);
    return [{ paths: [check.key, ...keys].map((key) => row.start + key), found }];
  });
}

function age(record: TrialRecord, sheet: Sheet, check: Check): Breach[] {
  const made = sheet.once.texts.get(check.key);
  const sampled = record.get(check.other ?? "");
  if (!made || !sampled) return [];
  const [lastYear = 0, lastMonth = 0, day = 0] = sampled.split("-").map(Number);
  const months = Math.max(0, lastYear * 12 + lastMonth - 1 - Number(check.high ?? 0));
  const [year, month] = [Math.floor(months / 12), (months % 12) + 1];
  const first = isoDate(year, month, Math.min(day, daysIn(year, month)));
  if (first <= made && made <= sampled) return [];
  return [{ paths: [sheet.once.start + check.key, check.other ?? ""], found: same(`${made} → ${sampled}`) }];
}

function among(sheet: Sheet, check: Check): Breach[] {
  return [sheet.once, ...sheet.rows].flatMap((row) => {
    const value = row.texts.get(check.key);
    if (value === undefined || check.keys.includes(value)) return [];
    return [{ paths: [row.start + check.key], found: show(fieldOf(sheet.table, check.key), value) }];
  });
}

/** Where the values present break a check. */
export function breaches(record: TrialRecord, sheet: Sheet, check: Check): Breach[] {
  const rows = [sheet.once, ...sheet.rows].filter((row) => row.numbers.has(check.key));
  switch (check.kind) {
    case "each":
      return listed(
        sheet,
        rows.filter((row) => outside(check, row.at(check.key))),
        check.key,
      );
    case "mean":
      return mean(record, sheet, check, rows);
    case "spread":
      return spread(sheet, check, rows);
    case "margin":
      return margin(sheet, check, rows);
    case "parts":
      return parts(check, rows);
    case "age":
      return age(record, sheet, check);
    case "among":
      return among(sheet, check);
  }
}
