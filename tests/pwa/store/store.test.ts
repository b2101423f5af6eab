import { expect, test, vi } from "vitest";
import { migrate, STEPS } from "../../../pwa/src/database/schema.ts";
import { openTab, picture, Storage } from "./node-device.ts";

async function start(storage = new Storage()) {
  const store = openTab(storage);
  await store.signIn({ name: "tester1", displayName: "试验员甲", role: "tester", token: "secret" });
  const trial = await store.createTrial("any", [{ path: "setup/model", value: "SYN-1" }]);
  return { storage, store, trial, cell: (path: string) => trial.cells.value.get(path)! };
}

test("a reading shows only once it is committed, and is there after a restart", async () => {
  const { storage, store, trial } = await start();
  const saving = store.write(trial.id, [{ path: "a", value: "12.40" }]);
  expect(trial.readings.value.has("a")).toBe(false);
  await saving;
  expect(trial.readings.value.get("a")).toBe("12.40");

  const again = openTab(storage);
  await again.ready;
  expect(again.trials.value).toMatchObject([{ unsynced: 2, heading: new Map([["setup/model", "SYN-1"]]) }]);
  expect((await again.openTrial(trial.id))!.readings.value).toEqual(trial.readings.value);
  expect(await again.openTrial("another")).toBeNull();
});

test("a reading leaves for the database within the call, so that no drawing comes before it", async () => {
  const { storage, store, trial } = await start();
  const batch = vi.spyOn(storage.port, "batch");
  const saving = store.write(trial.id, [{ path: "a", value: "1" }]);
  expect(batch).toHaveBeenCalledOnce();
  await saving;
});

test("a write reads back the trials that any tab has changed, and no other", async () => {
  const { storage, store, trial } = await start();
  const [closed, untouched] = [await store.createTrial("any"), await store.createTrial("any")];
  const added = await openTab(storage).createTrial("any");
  storage.db.prepare("UPDATE trials SET open = 0 WHERE id = ?").run(closed.id);
  const batch = vi.spyOn(storage.port, "batch");
  await store.write(trial.id, [{ path: "a", value: "1" }]);
  expect(closed.summary.value.open).toBe(false);
  expect(store.trials.value.map(({ id }) => id).sort()).toEqual(
    [trial, closed, untouched, added].map(({ id }) => id).sort(),
  );
  expect(JSON.stringify(batch.mock.settledResults)).not.toContain(untouched.id);
});

test("writes that outrun their commits replace one another in order", async () => {
  const { store, trial, cell } = await start();
  const edits = (...values: string[]) => values.map((value) => ({ path: "a", value }));
  await Promise.all([edits("1"), edits("2", "3"), edits("4")].map((each) => store.write(trial.id, each)));
  const { history, value } = cell("a");
  expect(value).toBe("4");
  expect(history.map((op) => op.replaces)).toEqual([[], ...history.slice(0, 3).map((op) => [op.id])]);
});

test("an op that its author did not see is not replaced", async () => {
  const { storage, store, trial, cell } = await start();
  await openTab(storage).write(trial.id, [{ path: "a", value: "1" }]);
  await store.write(trial.id, [{ path: "a", value: "2" }]);
  expect(trial.conflicts.value).toEqual(["a"]);

  await openTab(storage).write(trial.id, [{ path: "b", value: "1" }]);
  await store.refresh();
  await store.write(trial.id, [{ path: "b", value: "2", seen: [] }]);
  await store.write(trial.id, [{ path: "a", value: "3", reason: "复测" }]);
  expect([cell("a").value, cell("b").conflict]).toEqual(["3", true]);
});

test("a failed write leaves nothing behind, and the next one replaces the old reading", async () => {
  const { storage, store, trial, cell } = await start();
  storage.db.exec(
    "CREATE TRIGGER full AFTER INSERT ON ops WHEN new.value = 'x' BEGIN SELECT raise(FAIL, 'full'); END",
  );
  const failing = store.write(trial.id, [
    { path: "a", value: "1" },
    { path: "setup/model", value: "x" },
  ]);
  const next = store.write(trial.id, [{ path: "setup/model", value: "SYN-2" }]);
  await expect(failing).rejects.toMatchObject({ code: "store_failed" });
  await next;
  expect([...trial.readings.value]).toEqual([["setup/model", "SYN-2"]]);
  expect([cell("setup/model").history.length, store.status.value.unsynced]).toEqual([2, 2]);
});

test.each([
  ["bad_path", { path: "", value: "1" }],
  ["bad_value", { path: "a", value: "1".repeat(2001) }],
  ["bad_value", { path: "a", value: "1\0" }],
  ["bad_value", { path: "a", value: "\ud83c" }],
  ["bad_reason", { path: "a", value: "1", reason: "r".repeat(501) }],
])("what the server would reject is refused at once: %s", async (code, edit) => {
  const { store, trial } = await start();
  await expect(store.write(trial.id, [edit])).rejects.toMatchObject({ code });
  await store.write(trial.id, [{ path: "a", value: "🌱".repeat(2000) }]);
  expect(store.status.value.unsynced).toBe(2);
});

test("a photo is stored once under its digest, and other files are refused", async () => {
  const { storage, store, trial } = await start();
  const digests = [
    await store.addPhoto(trial.id, "p/1", picture("")),
    await store.addPhoto(trial.id, "p/2", picture("")),
  ];
  expect(digests).toEqual([trial.readings.value.get("p/2"), trial.readings.value.get("p/1")]);
  expect(storage.db.prepare("SELECT count(*) AS n FROM photos").get()!.n).toBe(1);
  expect(await (await store.photo(trial.id, digests[0]!))!.bytes()).toEqual(await picture("").bytes());
  await expect(store.addPhoto(trial.id, "p/3", new Blob(["text"]))).rejects.toMatchObject({
    code: "not_an_image",
  });
});

test("signing out forgets the token and keeps the readings", async () => {
  const { storage, store, trial } = await start();
  await store.signOut("tester1");
  await expect(store.write(trial.id, [{ path: "a", value: "1" }])).rejects.toMatchObject({
    code: "signed_out",
  });
  expect(store.status.value).toMatchObject({ unsynced: 1, waitingFor: ["tester1"] });
  expect([store.nameOf("tester1"), store.nameOf("constructor")]).toEqual(["试验员甲", "constructor"]);
  expect(storage.vault).not.toContain("secret");
});

test("a sign-in that localStorage lost in a kill comes back from the database", async () => {
  const { storage } = await start();
  storage.vault = null;
  const store = openTab(storage);
  await store.ready;
  expect(store.current.value?.token).toBe("secret");
});

test("small values are kept and removed", async () => {
  const { storage, store } = await start();
  await store.set("watch", { since: 5 });
  expect(await openTab(storage).get("watch")).toEqual({ since: 5 });
  await store.set("watch", undefined);
  expect(await store.get("watch")).toBeUndefined();
});

test("a later schema step runs whole and once, keeps the ops, and shuts out the older app", async () => {
  const { storage } = await start();
  const read = (text: string) => storage.db.prepare(text, { returnArrays: true }).all();
  const step = ["ALTER TABLE ops ADD COLUMN extra TEXT"];
  await expect(migrate(storage.port, [...STEPS, [...step, "NOT SQL"]])).rejects.toThrow("syntax");
  expect(read("PRAGMA user_version")).toEqual([[STEPS.length]]);

  await Promise.all([migrate(storage.port, [...STEPS, step]), migrate(storage.port, [...STEPS, step])]);
  await expect(openTab(storage).ready).rejects.toMatchObject({ code: "newer_store" });
  expect(read("SELECT value, extra FROM ops")).toEqual([["SYN-1", null]]);
});

test("the forms of a standard that the server has dropped stay while a trial here has it", async () => {
  const offers = [["any", "unused", "third"], ["third"], ["third", "any"]];
  let round = 0;
  const fetch = async (_url: string, { body }: RequestInit) => {
    const error = { code: "unknown_standard", text: { zh: "无", en: "None" } };
    const trials = JSON.parse(Buffer.from(body as Uint8Array).toString()).trials.map(
      ({ id, ops }: { id: string; ops: object[] }) => ({ id, accepted: [], rejected: ops, error }),
    );
    const layouts = { tag: String(round), items: offers[round]!.map((id) => ({ id })) };
    return Response.json({ trials, overview: { layouts } });
  };
  const store = openTab((await start()).storage, { fetch });
  const kept = [];
  for (; round < offers.length; round++) {
    await store.syncNow();
    kept.push(store.layouts.value);
  }
  expect(kept.slice(1)).toEqual([
    [{ id: "third" }, { id: "any", retired: true }],
    [{ id: "third" }, { id: "any" }],
  ]);
  expect(store.status.value).toMatchObject({
    unsynced: 1,
    rejected: [],
    error: { code: "unknown_standard" },
  });
});
