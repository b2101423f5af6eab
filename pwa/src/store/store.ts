/** The store and its sync, put together over whatever provides SQLite, a network and a clock. */
import { computed } from "@preact/signals";
import { Database } from "../database/database.ts";
import { deviceFile } from "../database/device-file.ts";
import { StoreError } from "../database/error.ts";
import { People, type Vault } from "../database/people.ts";
import { addPhoto, markOnServer, readPhoto, storedPhoto } from "../database/photos.ts";
import { sql, type Port, type Statement } from "../database/port.ts";
import { addOps, carry, checkEdit, markRedone, newId, newOp, touch } from "../database/recording.ts";
import type { Schema } from "../schema.ts";
import { Engine } from "../sync/engine.ts";
import { Server, type Fetch } from "../sync/server.ts";
import type { Edit, KeptLayout, Op, Person, Store, Trial } from "./types.ts";

export interface Surroundings {
  port: Port;
  vault: Vault;
  /** The server's address, without a trailing slash. */
  origin: string;
  fetch: Fetch;
  now(): Date;
  /** Called after each commit that other tabs should hear of. */
  changed(): void;
  /** Called when there is something new to sync. */
  wanted(): void;
  /** Ops in a request, and in a reply. */
  pageSize: number;
}

export interface DeviceStore extends Store {
  /** Reads what another tab has committed. */
  refresh(): Promise<void>;
  /** A sync that nobody asked for: it leaves out what was refused a moment ago. */
  syncQuietly(): Promise<boolean>;
}

export function createStore(around: Surroundings): DeviceStore {
  const database = new Database(around.port, around.changed);
  const { mirror } = database;
  const people = new People(around.vault, database);
  const server = new Server(around.origin, around.fetch);
  const now = () => around.now().toISOString();
  const engine = new Engine({ database, people, server, now, pageSize: around.pageSize });
  /** The ids of the ops recorded here, which their author has seen even before they are committed. */
  const own = new Set<string>();

  function current(): Person {
    const person = people.current.peek();
    if (!person) throw new StoreError("signed_out", "请先登录，再记录。", "Sign in before you record.");
    return person;
  }

  async function openTrial(id: string): Promise<Trial | null> {
    mirror.watch(id);
    if (!mirror.trial(id)) await database.refresh();
    return mirror.trial(id);
  }

  async function record(id: string, edits: readonly Edit[], also: Statement[], standard?: string) {
    const [author, at] = [current().name, now()];
    edits.forEach(checkEdit);
    const liveAt = (path: string) => mirror.trial(id)?.cells.peek().get(path)?.live ?? [];
    // With no screen open on the trial, the caller writes over whatever the device holds.
    const shown = standard !== undefined || mirror.trial(id) !== null;
    const seen = edits.map((edit) => edit.seen ?? (shown ? liveAt(edit.path) : null));
    mirror.watch(id);
    if (!shown) database.refresh().catch(() => undefined);
    await database.commit(() => {
      const under = standard ?? mirror.trial(id)?.standard;
      if (under === undefined) {
        throw new StoreError("unknown_trial", "本机没有这个试验。", "This device does not carry the trial.");
      }
      const last = new Map<string, Op[]>();
      const ops = edits.map((edit, index) => {
        const earlier = last.get(edit.path) ?? [];
        const since = [...liveAt(edit.path).filter((op) => own.has(op.id)), ...earlier];
        const op = newOp(edit, seen[index] ?? liveAt(edit.path), since, author, at);
        last.set(edit.path, [...earlier, op]);
        own.add(op.id);
        return op;
      });
      const redone = markRedone(id, ops, mirror.rejected.peek());
      return [...carry(id, under, author, at), touch(id, at), ...addOps(id, author, ops), ...redone, ...also];
    });
    around.wanted();
  }

  async function fetchPhoto(trial: string, digest: string): Promise<Blob | null> {
    try {
      const photo = await readPhoto(await server.download(current(), trial, digest));
      if (photo.sha256 !== digest) return null;
      await database
        .commit(() => [...addPhoto(trial, photo), ...markOnServer(trial, digest)])
        .catch(() => false);
      return new Blob([photo.data], { type: photo.type });
    } catch {
      return null;
    }
  }

  return {
    ready: database.refresh(),
    refresh: () => (people.reload(), database.refresh()),

    trials: mirror.summaries,
    openTrial,
    async createTrial(standard, edits = [], id = newId()) {
      if (!mirror.carried.peek().some((trial) => trial.id === id)) await record(id, edits, [], standard);
      return (await openTrial(id))!;
    },
    write: (trial, edits) => record(trial, edits, []),

    findTrials: async (search = "") =>
      server.call(current(), "GET", `open-trials?search=${encodeURIComponent(search)}`),
    async joinTrial(wanted) {
      const person = current();
      const path = `trials/${encodeURIComponent(wanted)}/join`;
      const { id, standard } = await server.call<Schema["OpenTrial"]>(person, "POST", path);
      await database.commit(() => carry(id, standard, person.name, now()));
      await engine.sync("asked");
      return (await openTrial(id))!;
    },

    async addPhoto(trial, path, image) {
      const photo = await readPhoto(image);
      await record(trial, [{ path, value: photo.sha256 }], addPhoto(trial, photo));
      return photo.sha256;
    },
    photo: async (trial, digest) => (await storedPhoto(database, digest)) ?? fetchPhoto(trial, digest),

    layouts: computed(() => mirror.kept<KeptLayout[]>("layouts").value ?? []),
    instruments: computed(() => mirror.kept<Schema["Instrument"][]>("instruments").value ?? []),
    engine: computed(() => {
      const offer = mirror.kept<Schema["EngineOffer"]>("engine").value;
      return mirror.kept("layouts").value && offer?.layouts === mirror.tag("layouts") ? offer : null;
    }),

    people: people.all,
    current: people.current,
    signIn: (person) => people.signIn(person).then(around.wanted),
    switchTo: (name) => people.switchTo(name),
    signOut: (name) => people.signOut(name),
    nameOf: (name) => people.nameOf(name),

    async get<T>(key: string) {
      const [row] = await database.run(sql("SELECT json FROM notes WHERE key = ?", key));
      return row && (JSON.parse(row[0] as string) as T);
    },
    async set(key, value) {
      await database.run(
        value === undefined
          ? sql("DELETE FROM notes WHERE key = ?", key)
          : sql("INSERT OR REPLACE INTO notes VALUES (?, ?)", key, JSON.stringify(value)),
      );
    },

    status: engine.status,
    syncNow: () => engine.sync("asked"),
    syncQuietly: () => engine.sync("routine"),

    async relay() {
      const { Relay } = await import("../relay/relay.ts");
      return new Relay({ database, people, person: () => current().name, now, wanted: around.wanted });
    },

    async exportFile() {
      const meta = {
        exported_at: now(),
        exported_by: people.current.peek()?.name ?? null,
        origin: around.origin,
      };
      return new Blob([await database.buildFile(deviceFile(meta))], { type: "application/vnd.sqlite3" });
    },
  };
}
