/** Phones that hand each other a trial with no network, forge what they hand on, or never return. */
import assert from "node:assert/strict";
import { pack, unpack } from "../../../pwa/src/relay/parcel.ts";
import type { Recipient } from "../../../pwa/src/relay/relay.ts";
import { office } from "./office.ts";
import type { Tab, World } from "./world.ts";

async function opsOf({ store }: Tab, trial: string) {
  await store.refresh();
  const { cells } = (await store.openTrial(trial))!;
  return new Map([...cells.value.values()].flatMap((cell) => cell.history).map((op) => [op.id, op]));
}

async function hand(world: World, from: Tab, to: Tab, trial: string, recipient: Recipient) {
  const withPhotos = world.chance.below(2) === 0;
  const { parcel } = await (await from.store.relay()).offer(trial, recipient, withPhotos);
  const receipt = await (await to.store.relay()).take(parcel);
  const [{ ops, photos }, held] = [await unpack(parcel), await opsOf(to, trial)];
  for (const { op, holders } of world.saved.filter((each) => each.trial === trial)) {
    if (!ops.some(({ id, value }) => id === op.id && value === op.value)) continue;
    assert.deepEqual(held.get(op.id), op, "a reading that was handed over is held as it was saved");
    holders.add(to.device);
  }
  for (const { sha256 } of photos) world.photos.push({ trial, sha256, holders: new Set([to.device]) });
  return receipt;
}

/** One shows and the other scans, and perhaps then the other way round. */
export async function exchange(world: World, one: Tab, trial: string) {
  const other = world.anyTab();
  if (other.device === one.device) return false;
  const known = await (await one.store.relay()).peers(trial);
  const { phone } = await hand(world, one, other, trial, world.chance.pick(["anybody", "nobody", ...known]));
  if (!world.chance.below(3)) return true;
  const peer = (await (await other.store.relay()).peers(trial)).find((each) => each.phone === phone);
  await hand(world, other, one, trial, peer ?? "anybody");
  const held = await opsOf(one, trial);
  for (const id of (await opsOf(other, trial)).keys())
    assert.ok(held.has(id), "it was sent all that it lacked");
}

/** An op goes to another phone with its id and proof, and another value. */
export async function forge(world: World, forger: Tab, trial: string) {
  const parcel = await unpack((await (await forger.store.relay()).offer(trial, "anybody", false)).parcel);
  const saved = parcel.ops.filter(({ id }) => world.saved.some(({ op }) => op.id === id));
  if (!saved.length) return false;
  const ops = [{ ...world.chance.pick(saved), value: `forged ${world.chance.below(2)}` }];
  await (await world.anyTab().store.relay()).take(await pack({ ...parcel, phone: "forger", ops }));
}

/** Half of them are revoked too. */
export async function lose(world: World) {
  if (world.devices.length < 4) return false;
  const [device] = world.devices.splice(world.chance.below(world.devices.length), 1);
  const people = world.chance.below(2) ? device!.tabs[0]!.store.people.value : [];
  for (const tab of device!.tabs) world.close(tab);
  for (const { token } of people) await office("revoke", token);
}
