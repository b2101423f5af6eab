/** Five devices, a server, and a record of everything that a device has shown as saved. */
import { keep } from "../../../pwa/src/database/database.ts";
import { migrate } from "../../../pwa/src/database/schema.ts";
import type { Op } from "../../../pwa/src/database/types.ts";
import type { DeviceStore } from "../../../pwa/src/store/store.ts";
import { openTab, Storage } from "../../pwa/store/node-device.ts";
import { Network } from "./network.ts";
import { office } from "./office.ts";

export class Chance {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b9) | 1;
  }

  /** By xorshift, from 0 up to but not including `limit`. */
  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }
}

export interface Device {
  storage: Storage;
  /** Those who use it, whether or not they are signed in now. */
  users: string[];
  tabs: Tab[];
  clockError: number;
  pageSize: number;
}

export interface Tab {
  store: DeviceStore;
  device: Device;
  /** Transactions that will succeed before one fails. */
  lifeLeft: number;
  dead: boolean;
}

/** Something of a trial that must reach the server, unless every device that had it is lost. */
export interface Held {
  trial: string;
  holders: Set<Device>;
}

export class World {
  readonly chance: Chance;
  readonly network = new Network();
  readonly devices: Device[] = [];
  readonly saved: (Held & { op: Op; madeOn: Device })[] = [];
  readonly photos: (Held & { sha256: string })[] = [];
  readonly members: (Held & { name: string })[] = [];
  readonly trials: string[] = [];
  readonly backups = ["empty"];
  standards: string[] = [];
  up = false;

  constructor(seed: number) {
    this.chance = new Chance(seed);
  }

  async begin(): Promise<void> {
    await office("restore", "empty");
    await this.start();
    this.standards = await office("standards");
    // A shared tablet, one person with two phones, and one who is enrolled only later.
    for (const users of [["tester1", "tester2"], ["tester3"], ["tester3"], ["tester4"], ["tester5"]]) {
      const pageSize = this.chance.pick([2, 5, 20, 1000]);
      const device: Device = { storage: new Storage(), users, tabs: [], clockError: 0, pageSize };
      // The forms are large and play no part, so each device claims to have them.
      await migrate(device.storage.port);
      await device.storage.port.batch([keep("layouts", [], await office<string>("layouts_tag"))]);
      const tab = await this.open(device);
      if (this.devices.push(device) === 5) break;
      for (const name of users) await this.signIn(tab, name);
      // The crew starts its first trial offline, each device by the same id.
      this.trials[0] = (await tab.store.createTrial(this.standards[0]!, [], this.trials[0])).id;
    }
    await this.backUp();
  }

  async start(): Promise<void> {
    if (!this.up) this.network.origin = await office("start");
    this.up = true;
  }

  async kill(): Promise<void> {
    await office("kill");
    this.up = false;
    // Its port is free now, so nothing may be sent there.
    this.network.origin = "";
  }

  async backUp(): Promise<void> {
    const name = `backup${this.backups.length}`;
    await office("back_up", name);
    this.backups.push(name);
  }

  async open(device: Device): Promise<Tab> {
    const tab = { device, lifeLeft: Infinity, dead: false } as Tab;
    const { port } = device.storage;
    tab.store = openTab(device.storage, {
      port: {
        ...port,
        async batch(statements) {
          if (!tab.dead && tab.lifeLeft-- > 0) return port.batch(statements);
          tab.lifeLeft = Infinity;
          throw new Error("the storage failed");
        },
      },
      fetch: this.network.fetchFor(tab),
      now: () => new Date(Date.now() + device.clockError),
      pageSize: device.pageSize,
    });
    await tab.store.ready;
    device.tabs.push(tab);
    return tab;
  }

  close(tab: Tab): void {
    tab.dead = true;
    tab.device.tabs = tab.device.tabs.filter((each) => each !== tab);
    for (const packet of this.network.packets) if (packet.sender === tab) this.network.giveUp(packet);
  }

  async signIn(tab: Tab, name: string): Promise<void> {
    await tab.store.signIn({ name, displayName: name, role: "tester", token: await office("enrol", name) });
  }

  anyTab(): Tab {
    return this.chance.pick(this.chance.pick(this.devices).tabs);
  }
}
