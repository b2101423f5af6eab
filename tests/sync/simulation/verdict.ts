/** After the faults stop: every reading shown as saved that a phone still has is on the server, and all copies agree. */
import assert from "node:assert/strict";
import type { Op } from "../../../pwa/src/database/types.ts";
import { office } from "./office.ts";
import type { Held, Tab, World } from "./world.ts";

interface ServerTrial {
  ops: (Op & { source: string })[];
  readings: Record<string, string>;
  conflicts: string[];
  photos: string[];
  members: string[];
  open: boolean;
  board: string;
}

/** A phone shows a relayed op under the name that it claims. */
function byId(ops: readonly (Op & { source?: string })[]) {
  const authorOf = ({ author, source }: (typeof ops)[number]) =>
    /^relay:(.*)/.exec(source ?? "")?.[1] ?? author;
  return Object.fromEntries(
    ops.map((op) => [op.id, [op.path, op.value, op.replaces, op.at, op.reason, authorOf(op)]]),
  );
}

async function sync(world: World, tab: Tab): Promise<void> {
  world.network.begin(tab, tab.store.syncQuietly);
  await world.network.drain();
}

/** Everybody signs in again and syncs, and then once more, to fetch what the others brought. */
export async function calm(world: World): Promise<void> {
  const tabs = world.devices.map((device) => device.tabs[0]!);
  for (const tab of world.devices.flatMap((device) => device.tabs)) tab.lifeLeft = Infinity;
  await world.start();
  await world.network.drain();
  for (const tab of tabs) {
    await tab.store.refresh();
    for (const name of tab.device.users) await world.signIn(tab, name);
    await sync(world, tab);
  }
  for (const tab of tabs) await sync(world, tab);
}

/** Gives how the readings of lost phones came home. */
export async function check(world: World): Promise<Record<string, number>> {
  const server = await office<Record<string, ServerTrial>>("contents");
  const held = Object.fromEntries(Object.entries(server).map(([id, trial]) => [id, byId(trial.ops)]));
  const survives = ({ holders }: Held) => world.devices.some((device) => holders.has(device));
  for (const { id } of world.devices.flatMap(({ tabs }) => tabs[0]!.store.trials.value)) {
    assert.ok(server[id], "the server has every trial");
  }
  for (const { trial, op } of world.saved.filter(survives)) {
    assert.deepEqual(
      held[trial]![op.id],
      byId([op])[op.id],
      "a saved reading is on the server, by its author",
    );
  }
  for (const { trial, sha256 } of world.photos.filter(survives))
    assert.ok(server[trial]!.photos.includes(sha256), "photo");
  for (const { trial, name } of world.members.filter(survives))
    assert.ok(server[trial]!.members.includes(name), "member");
  const orphans = new Set(
    world.saved.filter((each) => !world.devices.includes(each.madeOn)).map(({ op }) => op.id),
  );
  const ops = Object.values(server).flatMap((trial) => trial.ops);
  for (const { id, author, source, value } of ops) {
    if (source.startsWith("relay:"))
      assert.ok(orphans.has(id), "the author's own copy puts a relayed one right");
    else {
      assert.match(source, author === "lead1" ? /^desk$/ : /^(sync|exchange)$/);
      assert.ok(!value?.startsWith("forged"), "nothing forged passes as proved");
    }
  }

  for (const { tabs, users } of world.devices) {
    const before = world.network.requests;
    await sync(world, tabs[0]!);
    assert.equal(world.network.requests - before, users.length, "nothing new takes one request a person");
    const { error, unsynced, unsyncedPhotos, rejected } = tabs[0]!.store.status.value;
    assert.deepEqual([error, unsynced, unsyncedPhotos, rejected], [null, 0, 0, []]);
    for (const { store } of tabs) {
      await store.refresh();
      for (const [id, truth] of Object.entries(server)) {
        const trial = await store.openTrial(id);
        assert.ok(trial || !truth.open || !users.some((name) => truth.members.includes(name)), "carried");
        if (!trial) continue;
        assert.deepEqual(byId([...trial.cells.value.values()].flatMap((cell) => cell.history)), held[id]);
        assert.deepEqual(Object.fromEntries(trial.readings.value), truth.readings);
        assert.deepEqual(trial.conflicts.value, truth.conflicts);
        const { open, board } = trial.summary.value;
        assert.deepEqual([open, board], [truth.open, JSON.parse(truth.board)]);
      }
    }
  }
  const brought = (by: RegExp) => ops.filter(({ source }) => by.test(source)).length;
  return { brought_home_proved: brought(/^exchange/), brought_home_relayed: brought(/^relay:/) };
}
