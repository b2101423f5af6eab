/** Counts, grades and choices in everyday words: the twin of typed_words.py. */
import type { Field } from "./types.ts";

const DIGITS = new Map<string, number>([
  ...[..."〇一二三四五六七八九"].map((digit, number) => [digit, number] as const),
  ["零", 0],
  ["○", 0],
  ["两", 2],
]);
const ROMAN = "I II III IV V VI VII VIII IX X XI XII".split(" ");
const COUNTERS = [..."台个只株丛条次处挡垄行把根件片点"];
const SAME_COUNTER = new Map(Object.entries({ 档: "挡", 棵: "株", 盏: "只" }));

const words = (table: Record<string, string>) =>
  new Map(Object.entries(table).map(([key, names]) => [key, names.split(" ")]));
const YES = "yes y true 是 是的 对 √ ✓ ✔ ☑ ✅";
const NO = "no n false 否 不是 × x ✗ ✘ ✕ ❌";
const BY_KEY = words({
  yes: YES,
  no: NO,
  pass: `${YES} 合格 ok 通过 满足 符合要求 满足要求 passed`,
  fail: `${NO} 不合格 不通过 未通过 不满足 不符合要求 不满足要求 failed`,
  na: "n/a na not_applicable 不涉及",
});
const BY_STEM = words({
  晴: "晴朗",
  雨: "小雨 中雨 大雨 阵雨 雷阵雨 下雨 有雨",
  雾: "大雾 有雾",
  单人手提: "单人 手提",
  双人抬: "双人",
  乘用: "乘坐",
  拖拉机悬挂: "悬挂",
  自走轮: "轮 轮式自走",
  自走履带: "履带 履带自走 履带式自走",
  手扶步行: "步行",
  电动: "电",
  生产企业: "企业 厂家 生产厂家 工厂",
  用户或销售部门: "用户 销售部门 经销商",
  监督抽查: "监督 抽查",
  复检: "复验",
});
const ENDING = /(?<=.)(?:发动机|故障|检验|检测|试验|传动|作业|[天式型形机地茶季])$/;
const SERIAL = /^(?:第|#|no\.?|m|样机|工况)? ?([0-9]{1,4}|[^0-9]{1,3}?) ?(#|号(?:样?机|工况)?|(?:台|个)?)$/;
const COUNT = /^([0-9]{1,4}|[^0-9]{1,3}?) ?(.?)$/;

/** A Chinese number below a hundred, or a year that is written digit by digit. */
export function numeral(text: string): number | null {
  const [tens, before = "", after = ""] = /^([二三四五六七八九]?)十([一二三四五六七八九]?)$/.exec(text) ?? [];
  if (tens) return (DIGITS.get(before) ?? 1) * 10 + (DIGITS.get(after) ?? 0);
  const digits = [...text].map((digit) => DIGITS.get(digit));
  return [1, 4].includes(digits.length) && !digits.includes(undefined) ? Number(digits.join("")) : null;
}

function grade(text: string): number {
  const letters = text.replace(/级$/, "").trim().normalize("NFKC").toUpperCase();
  return ["X", "x", "v"].includes(text) ? 0 : ROMAN.indexOf(letters) + 1;
}

function counts(field: Field, typed: string): boolean {
  const word = SAME_COUNTER.get(typed) ?? typed;
  if (!word || word === field.unit) return true;
  if (!field.integer || !COUNTERS.includes(word)) return false;
  if (field.unit && !COUNTERS.includes(field.unit)) return false;
  return word === "个" || new RegExp(`${word}位?数`).test(field.label.zh);
}

/** The number in 2台, 两台, Ⅱ级 or 1号, where the field is such a count, grade or serial. */
export function count(field: Field, text: string): string | null {
  if (field.unit === "级" && grade(text)) return String(grade(text));
  if (text === "一" || !(field.integer || field.unit === "级")) return null;
  const serial = !field.unit && field.label.zh.endsWith("号");
  const match = (serial ? SERIAL : COUNT).exec(text.toLowerCase());
  if (!match) return null;
  const [figure = "", word = ""] = numeral(text) === null ? match.slice(1) : [text];
  if (serial && ["台", "个"].includes(word) && !text.startsWith("第")) return null;
  const number = /^[0-9]+$/.test(figure) ? Number(figure) : numeral(figure);
  return number !== null && (serial || counts(field, word)) ? String(number) : null;
}

function plain(text: string): string {
  return text
    .toLowerCase()
    .replace(/[ ,、-]|\.$/g, "")
    .replaceAll("黏", "粘")
    .replaceAll("其它", "其他");
}

const stemOf = (text: string) => text.replace(ENDING, "");

function presence(field: Field, text: string): string | null {
  const [, word, thing] = /^(有|无|没有)(.*)$/.exec(text) ?? [];
  const label = plain(field.label.zh);
  if (!word || /[无没未不]/.test(label)) return null;
  if (thing && !(label.endsWith(thing) && /^具?有|是否/.test(label))) return null;
  return word === "有" ? "yes" : "no";
}

/** The key of the one choice that the text names. `names` are each one's key and labels, at half width. */
export function chosen(field: Field, names: [string, string, string][], text: string): string | null {
  const exact = names.find((each) => each.some((name) => name.toLowerCase() === text.toLowerCase()));
  if (exact) return exact[0];
  const wanted = plain(text);
  const [only, another] = names.filter(([key, zh, en]) => {
    const stem = stemOf(plain(zh));
    const forms = [key, zh, en, `${zh}(${key})`, ...(BY_KEY.get(key) ?? [])];
    const stems = BY_KEY.has(key) ? [] : [stem, ...(BY_STEM.get(stem) ?? [])];
    const stemmed = stems.includes(wanted) || stems.includes(stemOf(wanted));
    return forms.map(plain).includes(wanted) || stemmed || key === presence(field, wanted);
  });
  return only && !another ? only[0] : null;
}
