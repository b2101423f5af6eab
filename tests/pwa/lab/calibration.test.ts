import { expect, test } from "vitest";
import { standing, yearFrom } from "../../../pwa/src/lab/calibration.ts";

test.each([
  ["2026-01-10", "2027-01-09"],
  ["2027-03-01", "2028-02-29"],
  ["2028-02-29", "2029-02-28"],
])("a year from %s ends on %s", (start, end) => {
  expect(yearFrom(start)).toBe(end);
});

const first = { start: "2025-06-01", end: "2026-05-31" };

test.each([
  ["2025-05-31", { state: "none" }],
  ["2026-04-30", { state: "valid", until: "2026-05-31" }],
  ["2026-05-01", { state: "soon", until: "2026-05-31" }],
  ["2026-05-31", { state: "soon", until: "2026-05-31" }],
  ["2026-06-01", { state: "lapsed", until: "2026-05-31" }],
])("the standing on %s", (day, expected) => {
  expect(standing([first], day)).toEqual(expected);
});

test("a later period counts only if it follows without a gap", () => {
  const until = (start: string) => standing([{ start, end: "2027-05-31" }, first], "2026-05-20");
  expect(until("2026-06-01")).toEqual({ state: "valid", until: "2027-05-31" });
  expect(until("2026-06-02")).toEqual({ state: "soon", until: "2026-05-31" });
});
