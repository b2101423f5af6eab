/** What screens see of the device's store. */
import type { ReadonlySignal } from "@preact/signals";
import type { Text } from "../i18n.ts";
import type { Schema } from "../schema.ts";

export interface Op {
  id: string;
  path: string;
  /** Null clears the cell. */
  value: string | null;
  replaces: string[];
  /** The author's clock, in ISO 8601. It is shown, and decides nothing. */
  at: string;
  reason: string | null;
  /** A login name; `store.nameOf` gives the name to show. */
  author: string;
}

export interface Cell {
  /** Null if the cell is cleared or in conflict. */
  value: string | null;
  conflict: boolean;
  /** The ops that nothing replaces. */
  live: readonly Op[];
  /** Every op on this path, in the order in which this device learnt of them. */
  history: readonly Op[];
}

export interface Edit {
  path: string;
  value: string | null;
  reason?: string;
  /**
   * The cell's `live` ops when its author began to type; by default, those at the time of the call.
   * A colleague's op that is not among them is not replaced, and so shows as a conflict.
   */
  seen?: readonly Op[];
}

export interface TrialSummary {
  id: string;
  standard: string;
  /** False once the lab has closed the trial. Later ops are still stored, and held for the lead. */
  open: boolean;
  /** What the server wants phones to show about the trial; null until it has said anything. */
  board: unknown;
  /** The readings at setup/product, model, maker, client and inspection, and at site/place and date. */
  heading: ReadonlyMap<string, string>;
  /** When this device last wrote or received an op of the trial. */
  touchedAt: string;
  /** Ops and photos that are not on the server yet. */
  unsynced: number;
}

export interface Trial {
  id: string;
  standard: string;
  summary: ReadonlySignal<TrialSummary>;
  /** Every path that has an op. A cell keeps its identity until it changes. */
  cells: ReadonlySignal<ReadonlyMap<string, Cell>>;
  /** The paths that hold one value: none that is cleared or in conflict. */
  readings: ReadonlySignal<ReadonlyMap<string, string>>;
  conflicts: ReadonlySignal<readonly string[]>;
}

export interface Person {
  /** The login name. */
  name: string;
  displayName: string;
  role: "tester" | "lead" | "admin";
  token: string;
  /** The server refused the token. The person can still record, and must sign in again to sync. */
  expired?: boolean;
}

export interface Problem {
  code: string;
  text: Text;
}

/** An op that the server refused. It is kept, takes no part in its cell, and is shown until entered again. */
export interface Rejected extends Problem {
  trial: string;
  op: Op;
}

export interface SyncStatus {
  /** Ops that are not on the server yet, rejected ones apart. */
  unsynced: number;
  unsyncedPhotos: number;
  /** Authors of unsynced ops who must sign in before those can be sent. */
  waitingFor: readonly string[];
  rejected: readonly Rejected[];
  running: boolean;
  /** Ops and photos moved so far, while there is something to move. */
  progress: { done: number; total: number } | null;
  /** When a sync last ended with nothing left to do. */
  lastSync: string | null;
  /** Why the last sync did not finish. The code is "offline" if the server could not be reached. */
  error: Problem | null;
}

/** Whatever fails here rejects with a `StoreError`, whose `text` can be shown as it is. */
export interface Store {
  /** Resolves once the signals below hold what is stored. Rejects if the database cannot be opened. */
  ready: Promise<void>;

  /** The most recently touched first. */
  trials: ReadonlySignal<readonly TrialSummary[]>;
  /**
   * Works offline. The trial and its first edits are committed together. Two devices that give the same
   * `id` (a lower-case UUID) start the same trial; if this one carries it already, nothing is written.
   */
  createTrial(standard: string, edits?: readonly Edit[], id?: string): Promise<Trial>;
  /** Null if this device does not carry the trial. */
  openTrial(id: string): Promise<Trial | null>;
  /**
   * Records the edits as the current person, all or none. It resolves only after a durable commit, and
   * the trial's signals show the edits by then. Calls take effect in the order in which they were made.
   */
  write(trial: string, edits: readonly Edit[]): Promise<void>;

  /** The lab's open trials that match a search, the most recently changed first. Needs the server. */
  findTrials(search?: string): Promise<Schema["OpenTrial"][]>;
  /** Makes the current person a member, and pulls the trial. Needs the server. */
  joinTrial(id: string): Promise<Trial>;

  /** Commits a JPEG, PNG or WebP together with the op that puts its SHA-256 at `path`, and returns that. */
  addPhoto(trial: string, path: string, image: Blob): Promise<string>;
  /** From this device, or else from the server, after which it is kept. Null if neither has it now. */
  photo(trial: string, sha256: string): Promise<Blob | null>;

  /** Empty until the first sync. */
  layouts: ReadonlySignal<readonly Schema["Layout"][]>;
  instruments: ReadonlySignal<readonly Schema["Instrument"][]>;

  /** Everybody who is signed in on this device. These two signals are filled before `ready`. */
  people: ReadonlySignal<readonly Person[]>;
  current: ReadonlySignal<Person | null>;
  /** Adds the person, or renews their token, and makes them the current one. */
  signIn(person: Person): Promise<void>;
  switchTo(name: string): Promise<void>;
  /** Forgets the token and nothing else: unsynced ops wait until their author signs in again. */
  signOut(name: string): Promise<void>;
  /** The display name for a login name, or that name itself if the device knows no other. */
  nameOf(name: string): string;

  /** Small JSON values that must survive a reload or a kill. Setting `undefined` removes one. */
  get<T>(key: string): Promise<T | undefined>;
  set(key: string, value: unknown): Promise<void>;

  status: ReadonlySignal<SyncStatus>;
  /** The store syncs by itself; this does so at once. True if it ended with no error. Never rejects. */
  syncNow(): Promise<boolean>;

  /** A SQLite file of all trials, ops and photos, with no credentials. Works offline. */
  exportFile(): Promise<Blob>;
}
