/** What screens see of the device's store. */
import type { ReadonlySignal } from "@preact/signals";
import type { Edit, KeptLayout, Person, SyncStatus, Trial, TrialSummary } from "../database/types.ts";
import type { Relay } from "../relay/relay.ts";
import type { Schema } from "../schema.ts";

export type * from "../database/types.ts";
export type { Offer, Peer, Receipt, Recipient } from "../relay/relay.ts";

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
  layouts: ReadonlySignal<readonly KeptLayout[]>;
  instruments: ReadonlySignal<readonly Schema["Instrument"][]>;
  /** The engine for provisional findings. Null unless it goes with `layouts`, which an older app may have replaced. */
  engine: ReadonlySignal<Schema["EngineOffer"] | null>;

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

  /** Phone to phone, with no network. Its code loads when first asked for. */
  relay(): Promise<Relay>;

  /** A SQLite file of all trials, ops and photos, with no credentials. Works offline. */
  exportFile(): Promise<Blob>;
}
