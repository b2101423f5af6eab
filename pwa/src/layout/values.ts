/** Reading one value as people type it: the twin of values.py. tests/vectors/values.json binds both. */
import { compare, number } from "./exact.ts";
import { both, join, same } from "./text.ts";
import { meanings } from "./typedDates.ts";
import { chosen, count } from "./typedWords.ts";
import type { Choice, Field, Text } from "./types.ts";

export class Unreadable extends Error {
  readonly code: string;
  readonly text: Text;

  constructor(code: string, text: Text) {
    super(text.en);
    this.code = code;
    this.text = text;
  }
}

const MOST_DIGITS = 20;
const ANSWERS: Choice[] = [
  { key: "pass", label: both("符合", "conforms") },
  { key: "fail", label: both("不符合", "does not conform") },
  { key: "na", label: both("不适用", "not applicable") },
];

const STORED = /^(?:0|[1-9][0-9]{0,9})(?:\.[0-9]{1,10})?$/;
const NUMBER = /^([+-]?) ?([0-9.,]*[0-9][.,]?) *([^0-9.,].*)?$/s;
const POSITION = /^(-?[0-9]{1,2}(?:\.[0-9]+)?), ?(-?[0-9]{1,3}(?:\.[0-9]+)?)(?:, ?([0-9]+(?:\.[0-9]+)?))?$/;

const UNIT_NAMES = new Map(
  Object.entries({
    mm: "毫米 ㎜",
    cm: "厘米 公分 ㎝",
    m: "米",
    m2: "平方米 ㎡",
    hm2: "公顷 ha",
    mg: "毫克",
    g: "克",
    kg: "千克 公斤 ㎏",
    s: "秒",
    min: "分 分钟",
    h: "小时",
    "db(a)": "分贝 db dba",
    "℃": "°c 摄氏度",
    "°": "度",
    n: "牛",
    kw: "千瓦",
    μm: "um µm 微米",
    "r/min": "rpm 转/分",
    月: "个月",
    a: "年",
    r: "转",
    w: "瓦",
    nm: "牛米",
    mpa: "兆帕",
    "m/s": "米/秒",
    "km/h": "公里/小时",
  }).flatMap(([unit, names]) => names.split(" ").map((name) => [name, unit] as const)),
);

/** Only width is folded. NFKC would also turn "12²" into "122". */
export function narrow(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u3002\uff61]/g, ".")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/[\u3000\u00a0\u202f]/g, " ")
    .replace(/[\u200b\u200e\u200f\ufeff]|\ufe0f/g, "");
}

function refuse(code: string, text: string, zh: string, en: string): Unreadable {
  const letters = [...text];
  const shown = letters.length <= 40 ? text : `${letters.slice(0, 40).join("")}…`;
  return new Unreadable(code, both(`“${shown}”${zh}`, `"${shown}" ${en}`));
}

function unitOf(text: string): string {
  const plain = text
    .toLowerCase()
    .replace(/[ ·•*.]/g, "")
    .replaceAll("²", "2");
  return UNIT_NAMES.get(plain) ?? plain;
}

function plainDigits(text: string, digits: string): string {
  const point = digits.replace(",", ".");
  const whole = digits.replaceAll(",", "");
  if (/^[1-9][0-9]{0,2},[0-9]{3}$/.test(digits)) {
    const en = `is ambiguous: write ${point} or ${whole}`;
    throw refuse("ambiguous", text, `有歧义：请写成 ${point} 或 ${whole}`, en);
  }
  if (/^[0-9]*[.,]?[0-9]*$/.test(digits)) return point;
  if (/^[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$/.test(digits)) return whole;
  if (/^[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+$/.test(digits))
    return digits.replaceAll(".", "").replace(",", ".");
  throw refuse("points", text, "有不止一个小数点", "has more than one decimal point");
}

function readNumber(field: Field, text: string): string {
  const counted = text.length <= 20 && count(field, text);
  if (counted) return counted;
  const notANumber = () => refuse("not_a_number", text, "不是数字", "is not a number");
  const match = text.length <= 100 ? NUMBER.exec(text) : null;
  if (!match) throw notANumber();
  const [, sign, digits = "", unit] = match;
  const [padded = "", decimals = ""] = plainDigits(text, digits).split(".");
  if (unit && unitOf(unit) !== unitOf(field.unit)) {
    if (!field.unit || /[013-9]|^[-+]/.test(unit)) throw notANumber();
    throw refuse("unit", text, `的单位不是 ${field.unit}`, `is not in ${field.unit}`);
  }
  const whole = padded.replace(/^0+/, "") || "0";
  if ((whole + decimals).length > MOST_DIGITS) {
    throw refuse("digits", text, `超过 ${MOST_DIGITS} 位数字`, `has more than ${MOST_DIGITS} digits`);
  }
  const negative = sign === "-" && /[1-9]/.test(whole + decimals);
  return (negative ? "-" : "") + whole + (decimals ? `.${decimals}` : "");
}

function readChoice(field: Field, text: string): string {
  const offered = choices(field);
  const found = chosen(
    field,
    offered.map(({ key, label }) => [key, narrow(label.zh), label.en]),
    text,
  );
  if (found) return found;
  const further = text.toUpperCase().replaceAll(" ", "").replace(/[X*]/g, "×");
  if (field.also && further.length <= 40 && new RegExp(`^(?:${field.also})$`).test(further)) return further;
  const names = offered.map(({ key, label }) => both(`${label.zh}（${key}）`, key));
  const { zh, en } = join(names, "、", ", ");
  throw refuse("choice", text, `不是可选值：${zh}`, `is not one of: ${en}`);
}

export function daysIn(year: number, month: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
}

export function isoDate(year: number, month: number, day: number): string {
  return [year, month, day].map((part, at) => String(part).padStart(at ? 2 : 4, "0")).join("-");
}

function readDate(field: Field, text: string): string {
  const meant = meanings(text);
  const days = meant
    .filter(([year, month, day]) => year && day !== 0 && (day ?? 1) <= daysIn(year, month))
    .map(([year, month, day]) => isoDate(year, month, day ?? 1).slice(0, day ? 10 : 7));
  const [first, other] = [...new Set(days)].sort();
  const because = (zh: string, en: string) => refuse("date", text, zh, en);
  if (!meant.length)
    throw because("不是日期：请按年月日书写，如 2026-05-01", "is not a date: write it as 2026-05-01");
  if (!first) throw because("不是存在的日期", "is not a day of the calendar");
  if (other) throw because(`有歧义：请写成 ${first} 或 ${other}`, `is ambiguous: write ${first} or ${other}`);
  if (first.length < 10 && !field.month) throw because("只有年月：请写明哪一天", "is a month: say which day");
  return first;
}

function readPosition(text: string): string {
  const parts = POSITION.exec(text)?.slice(1).filter(Boolean) ?? [];
  const beyond = (part = "0", most: string) => compare(number(part.replace("-", "")), number(most)) > 0;
  if (!parts.length || beyond(parts[0], "90") || beyond(parts[1], "180")) {
    throw refuse("position", text, "不是“纬度,经度,精度”", "is not latitude,longitude,accuracy");
  }
  return parts.join(",");
}

export function choices(field: Field): readonly Choice[] {
  return field.kind === "check" ? ANSWERS : field.choices;
}

/** The text to store for what was typed, with its trailing zeros, or the cause for which there is none. */
export function read(field: Field, text: string): string | Unreadable {
  if (field.kind === "number" && STORED.test(text)) return text;
  const plain = narrow(text).trim();
  if (!plain) return new Unreadable("empty", both("没有填写内容", "Nothing was entered"));
  try {
    switch (field.kind) {
      case "number":
        return readNumber(field, plain);
      case "choice":
      case "check":
        return readChoice(field, plain);
      case "date":
        return readDate(field, plain);
      case "position":
        return readPosition(plain);
      case "text":
        return text.trim();
    }
  } catch (refusal) {
    if (refusal instanceof Unreadable) return refusal;
    throw refusal;
  }
}

/** Why a number that `read` gave cannot be true of this field, if it cannot. */
export function impossible(field: Field, value: string): Text | null {
  if (field.kind !== "number") return null;
  const exact = number(value);
  const because = (zh: string, en: string) => both(`${value} 不可能：${zh}`, `${value} is impossible: ${en}`);
  if (field.positive && exact[0] <= 0n) return because("应大于 0", "it must be above 0");
  if (field.least && compare(exact, number(field.least)) < 0) {
    return because(`最小为 ${field.least}`, `the least is ${field.least}`);
  }
  if (field.most && compare(exact, number(field.most)) > 0) {
    return because(`最大为 ${field.most}`, `the most is ${field.most}`);
  }
  if (field.integer && exact[0] % exact[1]) return because("应为整数", "it must be a whole number");
  return null;
}

/** `read`, which also refuses what is impossible. */
export function usable(field: Field, text: string): string | Unreadable {
  const value = read(field, text);
  const why = typeof value === "string" && impossible(field, value);
  return why ? new Unreadable("impossible", why) : value;
}

/** A stored value in words: a choice's label, and anything else as it is. */
export function show(field: Field, value: string): Text {
  return choices(field).find((choice) => choice.key === value)?.label ?? same(value);
}
