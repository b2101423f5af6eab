/** The cases that tests/standards/test_vectors.py puts to the server's rules. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { applies } from "../../../pwa/src/layout/cells.ts";
import { breaches } from "../../../pwa/src/layout/checks.ts";
import { missing } from "../../../pwa/src/layout/counts.ts";
import { number, rounded } from "../../../pwa/src/layout/exact.ts";
import { prefill } from "../../../pwa/src/layout/prefill.ts";
import { TrialRecord } from "../../../pwa/src/layout/record.ts";
import { impossible, read, Unreadable, usable } from "../../../pwa/src/layout/values.ts";
import checks from "../../vectors/checks.json";
import codes from "../../vectors/prefill.json";
import values from "../../vectors/values.json";

test.each(values.cases)("the value $field: $text", (vector) => {
  const field = values.fields[vector.field];
  const value = read(field, vector.text);
  if (vector.error) return expect(value).toMatchObject({ code: vector.error });
  expect(value).toBe(vector.value);
  expect(!!impossible(field, value)).toBe(vector.impossible ?? false);
});

test.each(checks.cases)("the field checks: $name", (vector) => {
  const layout = { sections: [{ tables: Object.values(checks.tables) }], requirements: checks.requirements };
  const record = new TrialRecord(layout, new Map(Object.entries(vector.readings)));
  const sheet = record.sheet(checks.tables[vector.table], vector.scope);
  const found = sheet.table.checks
    .filter((check) => applies(check.when, record))
    .flatMap((check) =>
      breaches(record, sheet, check).map(({ paths }) => ({ check: check.id, paths: paths.sort() })),
    );
  expect(found).toEqual(vector.breaches);
  expect(
    missing(record, sheet)
      .map((cell) => cell.path)
      .sort(),
  ).toEqual(vector.missing);
});

test.each(codes.cases)("the model code $model", (vector) => {
  expect(Object.fromEntries(prefill(codes.rules[vector.rules], vector.model))).toEqual(vector.values);
});

test("any text is refused, or read as something that reads as itself", () => {
  const typed = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom(..."0129.,-－。５ cm") }),
  );
  const property = fc.property(fc.constantFrom(...Object.values(values.fields)), typed, (field, text) => {
    const value = usable(field, text);
    return value instanceof Unreadable || (value !== "" && usable(field, value) === value);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ["9.825", "9.82"],
  ["9.835", "9.84"],
  ["9.82501", "9.83"],
  ["-0.004", "0.00"],
])("%s rounds half to even, to %s", (text, shown) => {
  expect(rounded(number(text), 2)).toBe(shown);
});
