/** Dates as people write them: the twin of typed_dates.py. */
import { numeral } from "./typedWords.ts";

/** A year, a month, and a day unless the month stands alone. It need not be on the calendar. */
export type Day = [number, number, number | null];

const MONTHS = "january february march april may june july august september october november december";
const WEEKDAY = /\(?(?:(?:星期|周)[一二三四五六日天]|(?<![a-z])(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)\)?,?/g;
const TIME = /[t ][0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[ap]m|[+-][0-9]{2}:[0-9]{2})?$/;
const GAP = "(?: ?[-/.,] ?| )";
const [YEAR, SMALL, NAME] = ["([0-9]{4})", "([0-9]{1,2})", "([a-z]{3,9})"];
const SHAPES: [string, ...string[]][] = [
  [`${YEAR}(?:${GAP}| ?年 ?)${SMALL}(?:${GAP}| ?月 ?)${SMALL} ?[日号]?`, "ymd"],
  [`([0-9]{2}) ?年 ?${SMALL} ?月 ?${SMALL} ?[日号]?`, "ymd"],
  [`${YEAR}([0-9]{2})([0-9]{2})`, "ymd"],
  [`${SMALL}${GAP}${SMALL}${GAP}${YEAR}`, "dmy", "mdy"],
  [`${SMALL}${GAP}?${NAME}\\.?${GAP}?${YEAR}`, "dmy"],
  [`${NAME}\\.?${GAP}?${SMALL}${GAP}${YEAR}`, "mdy"],
  [`${YEAR}${GAP}${NAME}\\.?${GAP}${SMALL}`, "ymd"],
  [`${YEAR}(?:${GAP}| ?年 ?)${SMALL} ?(?:月份?)?`, "ym"],
  [`([0-9]{2}) ?年 ?${SMALL} ?月份?`, "ym"],
  ["(20(?:1[3-9]|[2-9][0-9]))([0-9]{2})", "ym"],
  [`([0-9]{1,2}|[a-z]{3,9})\\.?${GAP}${YEAR}`, "my"],
];

function part(text = ""): number {
  return /^[0-9]/.test(text) ? Number(text) : MONTHS.split(" ").findIndex((x) => x.startsWith(text)) + 1;
}

/** All that the text can mean. `text` is at half width. */
export function meanings(text: string): Day[] {
  const plain = text
    .slice(0, 80)
    .toLowerCase()
    .replace(WEEKDAY, "")
    .replace(/ +/g, " ")
    .trim()
    .replace(TIME, "")
    .replace(/[〇○零一二三四五六七八九十]+/g, (word) => String(numeral(word) ?? word))
    .replace(/(?<=[0-9])(?:st|nd|rd|th)(?![a-z])/g, "")
    .replace(/^[ ,.]+|[ ,.]+$/g, "");
  for (const [shape, ...orders] of SHAPES) {
    const match = new RegExp(`^${shape}$`).exec(plain);
    if (!match) continue;
    return orders.map((order) => {
      const [year = "", month, day] = [..."ymd"].map((x) => match.slice(1)[order.indexOf(x)]);
      return [Number(year) + (year.length === 2 ? 2000 : 0), part(month), day ? Number(day) : null];
    });
  }
  return [];
}
