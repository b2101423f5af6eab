/** What the device holds, in the shapes that sync and the screens see. */
import type { ReadonlySignal } from "@preact/signals";
import type { Text } from "../i18n.ts";
import type { Schema } from "../schema.ts";

/** A retired one's standard is no longer on the server. It serves the trials that have it, and no new one. */
export type KeptLayout = Schema["Layout"] & { retired?: boolean };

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
