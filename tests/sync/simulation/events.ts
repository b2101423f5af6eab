/** What can happen, and how often. An event returns false if it could not happen just then. */
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { StoreError } from "../../../pwa/src/database/error.ts";
import { picture } from "../../pwa/store/node-device.ts";
import { exchange, forge, lose } from "./exchanges.ts";
import type { Packet } from "./network.ts";
import { office } from "./office.ts";
import type { Tab, World } from "./world.ts";

type Event = (world: World) => unknown;

const PATHS = ["setup/model", ...Array.from({ length: 11 }, (_, index) => `m1/cell/${index}`)];
const VALUES = ["12.4", "12.40", "12.5", "007", "7", "茶'\"\\🌱", "", null];
const YEAR = 365 * 86_400_000;

/** The store may refuse, as when its storage fails or nobody is signed in, but must not break. */
function refused(error: unknown): false {
  if (error instanceof StoreError) return false;
  throw error;
}

function onPacket(act: (world: World, packet: Packet) => unknown, suits = (_packet: Packet) => true): Event {
  return (world) => {
    const packets = world.network.packets.filter(suits);
    return packets.length > 0 && act(world, world.chance.pick(packets));
  };
}

function onTrial(act: (world: World, tab: Tab, trial: string) => Promise<unknown>): Event {
  return (world) => {
    const tab = world.anyTab();
    const trials = world.trials.filter((id) => tab.store.trials.value.some((each) => each.id === id));
    return trials.length > 0 && act(world, tab, world.chance.pick(trials)).catch(refused);
  };
}

/** Notes the reading only if `write` resolves, which is when a screen shows it as saved. */
async function enter(
  world: World,
  { store, device }: Tab,
  trial: string,
  path: string,
  write: () => Promise<string | null>,
) {
  const { cells } = (await store.openTrial(trial))!;
  const [name, seen] = [store.current.value?.name, cells.value.get(path)?.live ?? []];
  const value = await write();
  const op = cells.value.get(path)!.history.at(-1)!;
  assert.deepEqual([op.value, op.author], [value, name]);
  assert.deepEqual(new Set(op.replaces), new Set(seen.map(({ id }) => id)));
  world.saved.push({ trial, op, madeOn: device, holders: new Set([device]) });
  world.members.push({ trial, name: op.author, holders: new Set([device]) });
}

const isRequest = (packet: Packet) => !packet.reply;
const isReply = (packet: Packet) => !isRequest(packet);

export const EVENTS: Record<string, [weight: number, event: Event]> = {
  trials_made: [
    3,
    async (world) => {
      const { store } = world.anyTab();
      const trial =
        world.trials.length < 4 &&
        (await store.createTrial(world.chance.pick(world.standards)).catch(refused));
      return trial && world.trials.push(trial.id);
    },
  ],
  joins: [
    8,
    (world) => {
      const [tab, trial] = [world.anyTab(), world.chance.pick(world.trials)];
      return world.network.begin(tab, () => tab.store.joinTrial(trial).catch(refused));
    },
  ],
  bursts_of_readings: [
    22,
    onTrial(async (world, tab, trial) => {
      for (let left = world.chance.pick([1, 1, 2, 6]); left; left--) {
        const [path, value] = [world.chance.pick(PATHS), world.chance.pick(VALUES)];
        await enter(world, tab, trial, path, () =>
          tab.store.write(trial, [{ path, value }]).then(() => value),
        );
      }
    }),
  ],
  photos: [
    2,
    onTrial(async (world, tab, trial) => {
      const path = `m1/photo/${world.chance.below(1e6)}`;
      const image = picture(String(world.chance.below(4)));
      await enter(world, tab, trial, path, () => tab.store.addPhoto(trial, path, image));
      world.photos.push({ trial, sha256: world.saved.at(-1)!.op.value!, holders: new Set([tab.device]) });
    }),
  ],
  syncs: [
    20,
    (world) => {
      const tab = world.anyTab();
      return world.network.begin(tab, world.chance.below(4) ? tab.store.syncQuietly : tab.store.syncNow);
    },
  ],
  exchanges: [10, onTrial(exchange)],
  forgeries: [3, onTrial(forge)],
  phones_lost: [1, lose],

  deliveries: [110, onPacket((world, packet) => world.network.advance(packet))],
  dropped_requests: [3, onPacket((world, packet) => world.network.drop(packet), isRequest)],
  dropped_replies: [5, onPacket((world, packet) => world.network.drop(packet), isReply)],
  late_requests: [3, onPacket((world, packet) => world.network.giveUp(packet), isRequest)],
  repeated_requests: [
    3,
    onPacket(({ network }, packet) => {
      const copies = [{ ...packet, waiting: null }, packet];
      return Promise.all(copies.map((each) => network.advance(each)));
    }, isRequest),
  ],
  late_replies: [
    3,
    onPacket(async (world, packet) => {
      // Another tab of the same device finishes a whole sync before this answer arrives.
      const other = await world.open((packet.sender as Tab).device);
      world.network.begin(other, other.store.syncQuietly);
      for (;;) {
        await world.network.rest();
        const next = world.network.packets.find(({ sender }) => sender === other);
        if (!next) return world.close(other);
        await world.network.advance(next);
      }
    }, isReply),
  ],
  wifi_login_pages: [
    1,
    onPacket(({ network }, packet) => network.answer(packet, { status: 200, body: Buffer.from("<html>") })),
  ],

  server_kills: [
    2,
    onPacket(async (world, packet) => {
      const inHand = world.network.advance(packet);
      await setTimeout(world.chance.below(8));
      await Promise.all([world.kill(), inHand]);
    }, isRequest),
  ],
  server_starts: [40, (world) => !world.up && world.start()],
  backups: [2, (world) => world.backUp()],
  restores: [
    1.5,
    async (world) => {
      await world.kill();
      await office("restore", world.chance.pick(world.backups.slice(world.chance.below(8) ? 1 : 0)));
    },
  ],
  ops_by_the_lead: [
    3,
    ({ chance, trials }) => office("settle", chance.pick(trials), chance.pick(PATHS), chance.pick(VALUES)),
  ],
  trials_closed_or_reopened: [
    2,
    ({ chance, trials }) => office("publish", chance.pick(trials), chance.below(2) === 0, chance.below(100)),
  ],

  wrong_clocks: [
    2,
    ({ chance, devices }) => (chance.pick(devices).clockError = (chance.below(5) - 2) * YEAR),
  ],
  tab_kills: [
    2,
    (world) => {
      const tab = world.anyTab();
      world.close(tab);
      return world.open(tab.device);
    },
  ],
  second_tabs: [
    1,
    (world) => {
      const { device } = world.anyTab();
      return device.tabs.length < 2 && world.open(device);
    },
  ],
  storage_failures: [2, (world) => (world.anyTab().lifeLeft = world.chance.below(6))],
  profiles_copied: [
    0.3,
    async (world) => {
      const { device } = world.anyTab();
      const copy = { ...device, storage: device.storage.copy(), tabs: [] };
      await world.open(copy);
      world.devices.push(copy);
    },
  ],
  sign_ins: [
    6,
    (world) => {
      const tab = world.anyTab();
      const name = world.chance.pick(tab.device.users);
      const known = tab.store.people.value.some((person) => person.name === name && !person.expired);
      return known ? tab.store.switchTo(name) : world.signIn(tab, name);
    },
  ],
  sign_outs: [
    1,
    (world) => {
      const { store, device } = world.anyTab();
      return store.signOut(world.chance.pick(device.users));
    },
  ],
  revoked_tokens: [
    1,
    (world) => {
      const person = world.anyTab().store.current.value;
      return person !== null && office("revoke", person.token);
    },
  ],
};
