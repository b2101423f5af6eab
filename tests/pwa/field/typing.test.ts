import { expect, test } from "vitest";
import { split } from "../../../pwa/src/field/entry/paste.ts";
import { fromScale } from "../../../pwa/src/field/entry/scale.ts";
import { dial, elapsed, inUnit } from "../../../pwa/src/field/clock/stopwatch.ts";
import { slips } from "../../../pwa/src/field/trial/slips.ts";
import { codeOf, decode, newCode, spaced } from "../../../pwa/src/field/trials/code.ts";
import vectors from "../../vectors/values.json";

test.each([
  ["ST,GS,+  12.50 g", "+12.50 g"],
  ["ST,-00001.20  g", "-00001.20  g"],
  ["N     +  12.5 g", "+12.5 g"],
  ["l2.5", "l2.5"],
])("a scale's line %s", (line, figure) => {
  expect(fromScale(line)).toBe(figure);
});

test("an overloaded scale gives no reading", () => {
  expect(fromScale("OL,GS,+9999.99 g")).toMatchObject({ code: "unsteady" });
});

test("a spreadsheet's block keeps its empty cells and its quoted line breaks", () => {
  expect(split('1\t\t3\r\n\r\n"a\n""b"""\t5\r\n')).toEqual([["1", "", "3"], [""], ['a\n"b"', "5"]]);
});

test("a stopwatch adds its runs, never runs backwards, and fills each unit", () => {
  expect(elapsed({ banked: 1000, since: 5000 }, 95_340)).toBe(91_340);
  expect(elapsed({ banked: 1000, since: 5000 }, 0)).toBe(1000);
  expect(["s", "min", "h"].map((unit) => inUnit(91_340, unit))).toEqual(["91.3", "1.5", "0.03"]);
  expect([dial(91_340), dial(7_265_000)]).toEqual(["1:31.3", "2:01:05"]);
});

test.each([
  ["12.4 12.6 12.5 125", [["125", "12.5"]]],
  ["12.4 12.6 12.5 1.25", [["1.25", "12.5"]]],
  ["12.4 12.6 12.5 77", [["77", null]]],
  ["12.4 125", []],
  ["12.4 12.6 12.5 0", []],
  ["1 8 40 200", []],
])("likely slips among %s", (typed, expected) => {
  const values = new Map(typed.split(" ").map((value, at) => [String(at), value]));
  expect(slips(vectors.fields.cm, values, []).map(({ value, meant }) => [value, meant])).toEqual(expected);
});

test("a trial's code gives its id and standard, however it is typed", () => {
  const standards = ["one", "two", "three"];
  const made = newCode("two", standards);
  const wide = spaced(made.code).replace(/[0-9]/g, (digit) => String.fromCharCode(0xff10 + Number(digit)));
  expect(decode(wide, standards)).toEqual({ id: made.id, standard: "two", code: made.code });
  expect(codeOf(made.id, "two")).toBe(made.code);
  expect(decode(made.code.slice(1), standards)).toBeNull();
});
