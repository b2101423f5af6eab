import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { keep } from "../../../pwa/src/database/database.ts";
import { liftDigits, restoreDigits } from "../../../pwa/src/relay/digits.ts";
import { pack, unpack, type Parcel } from "../../../pwa/src/relay/parcel.ts";
import type { Recipient } from "../../../pwa/src/relay/relay.ts";
import { openTab, picture, Storage } from "../store/node-device.ts";

const TRIAL = "0e6f6a52-3c1d-4f0b-8a57-2f9d1c4b7e21";

async function phone(name: string, lab = "ours") {
  const storage = new Storage();
  let seconds = 0;
  const store = openTab(storage, { now: () => new Date(1.8e12 + 1000 * seconds++) });
  await store.signIn({ name, displayName: `试验员${name}`, role: "tester", token: `tj_secret_of_${name}` });
  await storage.port.batch([keep("lab", {}, lab)]);
  const relay = await store.relay();
  return {
    storage,
    store,
    take: (parcel: Blob) => relay.take(parcel),
    offer: (to: Recipient = "anybody", photos = false) => relay.offer(TRIAL, to, photos),
    peer: async () => (await relay.peers(TRIAL))[0]!,
    readings: async () => Object.fromEntries((await store.openTrial(TRIAL))!.readings.value),
    seals: () =>
      storage.db
        .prepare("SELECT seal FROM ops WHERE rejection IS NULL ORDER BY seq")
        .all()
        .map(({ seal }) => seal),
    async record(count: number, from = 0) {
      await store.createTrial("any", [], TRIAL);
      for (let n = from; n < from + count; n++)
        await store.write(TRIAL, [{ path: `${name}/${n}`, value: `${n}.0` }]);
    },
  };
}

type Phone = Awaited<ReturnType<typeof phone>>;

const hand = async (from: Phone, to: Phone, recipient?: Recipient) =>
  to.take((await from.offer(recipient)).parcel);
const altered = async (from: Phone, change: (parcel: Parcel) => Partial<Parcel>) => {
  const parcel = await unpack((await from.offer()).parcel);
  return pack({ ...parcel, ...change(parcel) });
};

test("a phone joins with all that the other has, and what both entered is a conflict on both", async () => {
  const [a, b] = [await phone("a"), await phone("b")];
  await a.store.createTrial("any", [{ path: "setup/model", value: "茶'\"\\🌱" }], TRIAL);
  await a.store.write(TRIAL, [
    { path: "x", value: "1" },
    { path: "x", value: null, reason: "笔误" },
  ]);
  expect(await hand(a, b)).toMatchObject({ joined: true, ops: 3, owed: 0, missing: 0 });
  expect((await b.store.openTrial(TRIAL))!.cells.value).toEqual(
    (await a.store.openTrial(TRIAL))!.cells.value,
  );
  expect([b.store.nameOf("a"), b.store.status.value]).toMatchObject([
    "试验员a",
    { unsynced: 3, waitingFor: [] },
  ]);

  for (const [each, value] of [
    [a, "2"],
    [b, "3"],
  ] as const)
    await each.store.write(TRIAL, [{ path: "x", value }]);
  expect(await hand(a, b)).toMatchObject({ joined: false, ops: 1, owed: 1 });
  await hand(b, a, await b.peer());
  for (const each of [a, b]) expect((await each.store.openTrial(TRIAL))!.conflicts.value).toEqual(["x"]);
});

test("once each has heard from the other, exactly what is lacking is sent", async () => {
  const [a, b, c] = [await phone("a"), await phone("b"), await phone("c")];
  await a.record(150);
  await b.record(70);
  expect(await hand(b, a, "nobody")).toMatchObject({ ops: 0, missing: 70, owed: 150 });
  await hand(a, b, await a.peer());
  expect((await b.offer(await b.peer())).ops).toBe(70);
  await hand(b, a, await b.peer());
  await a.record(5, 150);
  expect((await a.offer(await a.peer())).ops).toBe(5);
  // Somebody else scans what was meant for b.
  expect(await hand(a, c, await a.peer())).toMatchObject({ ops: 5, missing: 220 });
});

test("proofs pass a third phone unchanged, in part too, and beside a forgery that borrows one", async () => {
  const [a, b, c] = [await phone("a"), await phone("b"), await phone("c")];
  await a.record(21);
  const { ops } = await unpack((await a.offer()).parcel);
  const some = [3, 4, 5, 20, 11].map((n) => ops[n]!);
  await b.take(await altered(a, () => ({ ops: [{ ...ops[2]!, value: "9" }, ...some] })));
  await hand(b, c);
  expect(c.seals().slice(1)).toEqual(some.map(({ proof }) => `~${proof}`));
});

test("an altered copy gives way to the true one, and never takes its place", async () => {
  const [a, b] = [await phone("a"), await phone("b")];
  await a.record(1);
  const forged = await altered(a, ({ ops }) => ({ ops: [{ ...ops[0]!, path: "other", value: "9" }] }));
  await b.take(forged);
  await b.readings();
  await hand(b, a, "nobody");
  expect(await hand(a, b, await a.peer())).toMatchObject({ ops: 1 });
  for (const each of [a, b]) {
    expect(await each.take(forged)).toMatchObject({ ops: 0, altered: 1 });
    expect([await each.readings(), each.store.status.value]).toMatchObject([
      { "a/0": "0.0" },
      { unsynced: 1, rejected: [] },
    ]);
    expect(await each.readings()).not.toHaveProperty("other");
  }
});

test("on a shared tablet, one who has signed out is relayed, and proved after signing in again", async () => {
  const [tablet, b] = [await phone("a"), await phone("b")];
  await tablet.record(1);
  const person = tablet.store.current.value!;
  await tablet.store.signOut("a");
  await tablet.store.signIn({ ...person, name: "c", token: "another" });
  expect((await tablet.offer()).unsigned).toEqual(["a"]);
  await hand(tablet, b);
  expect(b.seals()).toEqual(["~"]);
  await tablet.store.signIn(person);
  await hand(tablet, b);
  expect(b.seals()).toEqual([expect.stringMatching(/^~[0-9a-f]{136}\.0\.$/)]);
});

test("an op of 0.2.0 or of the server travels with its own id, time and seal", async () => {
  const [a, b] = [await phone("a"), await phone("b")];
  await a.record(1);
  const [id, at, seal] = [
    crypto.randomUUID(),
    "2026-05-01T08:30:00+08:00",
    '0123456789abcdef0123[null,"desk",null]',
  ];
  a.storage.db.prepare("UPDATE ops SET id = ?, at = ?, seal = ?").run(id, at, seal);
  await hand(a, b);
  expect(b.storage.db.prepare("SELECT id, at, seal FROM ops").all()).toEqual([{ id, at, seal: `~${seal}` }]);
});

test("any text comes back from having its digits lifted out", async () => {
  const bits = fc.constantFrom('"', "\\", "\u0001", "\n", "茶", "0", "12345678", "abcdef0123456789", TRIAL);
  const texts = fc.array(fc.array(bits).map((each) => each.join("")));
  const property = fc.asyncProperty(texts, async (values) => {
    expect(JSON.parse(restoreDigits(await liftDigits(JSON.stringify(values)).bytes()))).toEqual(values);
  });
  await fc.assert(property, { seed: 1 });
});

test("a file carries the photos that are lacking and no token, and a cut one still gives its readings", async () => {
  const [a, b] = [await phone("a"), await phone("b")];
  await a.record(0);
  const digests = [
    await a.store.addPhoto(TRIAL, "p/1", picture("1")),
    await a.store.addPhoto(TRIAL, "p/2", picture("2")),
  ];
  expect(await a.offer()).toMatchObject({ photos: 0, photosLeft: 2 });
  const { parcel } = await a.offer("anybody", true);
  const bytes = Buffer.from(await parcel.arrayBuffer());
  expect(`${bytes}${inflateSync(bytes.subarray(13))}`).not.toMatch(/secret/);
  expect(await b.take(parcel.slice(0, -1))).toMatchObject({ ops: 2, photos: 1, damagedPhotos: 1 });
  await hand(b, a);
  expect(await b.take((await a.offer(await a.peer(), true)).parcel)).toMatchObject({ ops: 0, photos: 1 });
  expect(await (await b.store.photo(TRIAL, digests[1]!))!.bytes()).toEqual(await picture("2").bytes());
  expect(b.store.status.value.unsyncedPhotos).toBe(2);
});

test("what is foreign, damaged, newer or too large is refused with its cause, and nothing is stored", async () => {
  const [a, b, stranger] = [await phone("a"), await phone("b"), await phone("x", "theirs")];
  await a.record(3);
  await stranger.record(1);
  const good = Buffer.from(await (await a.offer()).parcel.arrayBuffer());
  const holding = (text: string) => {
    const packed = deflateSync(`${text}\0`);
    const head = Buffer.from(good.subarray(0, 13));
    head.writeUInt32BE(packed.length, 9);
    return new Blob([head, packed]);
  };
  const json = JSON.parse(restoreDigits(inflateSync(good.subarray(13))));
  const withOps = (ops: object) => holding(JSON.stringify({ ...json, ops: { ...json.ops, ...ops } }));
  const refused = {
    foreign: [new Blob([]), picture("")],
    device_file: [await a.store.exportFile()],
    other_lab: [(await stranger.offer()).parcel],
    newer_exchange: [new Blob([good.with(8, 2)])],
    too_large: [holding(" ".repeat(2 ** 24 + 1)), withOps({ id: Array(50_001).fill("") })],
    damaged: [
      ...[10, 40, -1].map((end) => new Blob([good.subarray(0, end)])),
      new Blob([good.with(60, ~good[60]!)]),
      ...["null", "{}", JSON.stringify({ ...json, trial: "x" })].map(holding),
      ...[
        { value: [1, 2, 3] },
        { value: [] },
        { path: ["a\0", "b", "c"] },
        { replaces: [["x"], [], []] },
      ].map(withOps),
      ...[{ at: [1e99, 0, 0] }, { proof: [0, 1, 99] }, { group: [0, 0, 7] }, { id: ["zzzzzzzz"] }].map(
        withOps,
      ),
    ],
  };
  for (const [code, parcels] of Object.entries(refused)) {
    for (const parcel of parcels) await expect(b.take(parcel)).rejects.toMatchObject({ code });
  }
  expect(b.store.trials.value).toEqual([]);
  await b.store.createTrial("another", [], TRIAL);
  await expect(hand(a, b)).rejects.toMatchObject({ code: "other_standard" });
});
