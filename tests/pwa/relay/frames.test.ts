import { readFileSync } from "node:fs";
import fc from "fast-check";
import { initSync } from "raptorq/raptorq.js";
import { expect, test } from "vitest";
import { frameIn, pictureOf } from "../../../pwa/src/exchange/codes.ts";
import { Collector, framesOf, MOST_BYTES, PIECE } from "../../../pwa/src/exchange/frames.ts";

initSync(readFileSync("node_modules/raptorq/raptorq_bg.wasm"));

const bytes = (length: number, seed = 1) => Uint8Array.from({ length }, (_, n) => (n * n * seed) % 251);
const code = (work: () => unknown) => {
  try {
    return work();
  } catch (error) {
    return (error as { code: string }).code;
  }
};

function collect(frames: Uint8Array[], collector = new Collector()) {
  for (const [index, frame] of frames.entries()) {
    const parcel = collector.add(frame);
    if (parcel) return { parcel, seen: index + 1 };
  }
  return null;
}

test("any frames will do, from any point of the round, with at most two to spare", () => {
  const cases = fc.tuple(
    fc.integer({ min: 1, max: 20_000 }),
    fc.constantFrom(PIECE.fine, PIECE.coarse),
    fc.nat(),
  );
  fc.assert(
    fc.property(cases, ([length, piece, from]) => {
      const { frames, needed } = framesOf(bytes(length), piece);
      const round = frames.map((_, n) => frames[(from + n) % frames.length]!).filter((_, n) => n % 5 !== 4);
      const { parcel, seen } = collect(round)!;
      expect(Buffer.from(parcel).equals(bytes(length))).toBe(true);
      expect(seen).toBeLessThanOrEqual(needed + 2);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("the largest parcel passes, and one byte more is refused at both ends", () => {
  const { frames } = framesOf(bytes(MOST_BYTES), PIECE.coarse);
  expect(collect(frames.slice(100))!.parcel).toHaveLength(MOST_BYTES);
  expect(code(() => framesOf(bytes(MOST_BYTES + 1), PIECE.fine))).toBe("too_large");
  expect(code(() => new Collector().add(frames[0]!.with(6, frames[0]![6]! + 1)))).toBe("too_large");
});

test("a foreign, newer or cut frame is named, and costs none of those gathered", () => {
  const [{ frames }, collector] = [framesOf(bytes(1000), PIECE.fine), new Collector()];
  collector.add(frames[0]!);
  const bad = [
    Buffer.from("https://example.com/"),
    frames[1]!.with(3, 2),
    frames[1]!.slice(0, 100),
    frames[1]!.with(13, 9),
  ];
  expect(bad.map((frame) => code(() => collector.add(frame)))).toEqual([
    "foreign",
    "newer_exchange",
    "damaged",
    "damaged",
  ]);
  expect(collect(frames.slice(1), collector)).toEqual({ parcel: bytes(1000), seen: 2 });
});

test("a misread frame or another parcel's never yields a wrong parcel, and scanning on succeeds", () => {
  const [{ frames }, collector] = [framesOf(bytes(1000), PIECE.fine), new Collector()];
  collector.add(framesOf(bytes(1000, 2), PIECE.fine).frames[1]!);
  expect(code(() => collect([frames[0]!.with(50, ~frames[0]![50]!), ...frames.slice(1)], collector))).toBe(
    "damaged",
  );
  expect(collect(frames.slice(3), collector)!.parcel).toEqual(bytes(1000));
});

test.each([
  [PIECE.fine, 69],
  [PIECE.coarse, 49],
])("a frame with a piece of %i bytes is %i modules wide, and reads back", (piece, modules) => {
  const frame = framesOf(bytes(5000), piece).frames.at(-1)!;
  const { size, pixels } = pictureOf(frame);
  expect(size).toBe(modules + 8);
  const width = 3 * size;
  const at = (n: number) => Math.floor(n / width / 3) * size + Math.floor((n % width) / 3);
  const data = Uint8Array.from({ length: 3 * width * width }, (_, n) => pixels[4 * at(Math.floor(n / 3))]!);
  expect(frameIn({ width, height: width, data })).toEqual(frame);
});
