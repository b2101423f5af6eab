import fc from "fast-check";
import { expect, test } from "vitest";
import { conflictsOf, merge, readingsOf } from "../../../pwa/src/database/merge.ts";
import type { Cell, Op } from "../../../pwa/src/database/types.ts";
import vectors from "../../sync/merge_vectors.json";

function outcome(batches: Op[][]) {
  const cells = batches.reduce(merge, new Map<string, Cell>());
  const live = [...cells.values()].flatMap((cell) => cell.live.map((op) => op.id)).sort();
  return { readings: Object.fromEntries(readingsOf(cells)), conflicts: conflictsOf(cells), live };
}

/** The ops shuffled, some of them repeated, and cut into batches. */
function arrivals(ops: Op[]) {
  return fc
    .subarray(ops)
    .chain((again) => fc.shuffledSubarray([...ops, ...again], { minLength: ops.length + again.length }))
    .chain((all) =>
      fc
        .integer({ min: 1, max: 4 })
        .map((size) => all.flatMap((_, at) => (at % size ? [] : [all.slice(at, at + size)]))),
    );
}

test.each(vectors)("$name", ({ ops, readings, conflicts, live }) => {
  const holds = (batches: Op[][]) => void expect(outcome(batches)).toEqual({ readings, conflicts, live });
  fc.assert(fc.property(arrivals(ops as Op[]), holds), { seed: 1, numRuns: 30 });
});

test("order, repetition and batching change nothing", () => {
  const op = fc.record({
    path: fc.constantFrom("p", "q"),
    value: fc.constantFrom("1", "1.0", "1.00", "01", "2", "", null),
    replaces: fc.subarray([..."0123456789"], { maxLength: 3 }),
  });
  const histories = fc
    .array(op, { maxLength: 9 })
    .map((ops) => ops.map((each, index) => ({ ...each, id: String(index) }) as Op))
    .chain((ops) => fc.tuple(fc.constant(ops), arrivals(ops)));
  const holds = ([ops, batches]: [Op[], Op[][]]) => void expect(outcome(batches)).toEqual(outcome([ops]));
  fc.assert(fc.property(histories, holds), { seed: 1, numRuns: 500 });
});
