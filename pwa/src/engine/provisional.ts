/** The engine's answer on the trial in hand, kept up with its readings. Nothing waits for it. */
import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Text } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { store, type Trial } from "../store/index.ts";
import { held, offered } from "./keeping.ts";
import { ask, forgive, retain, startFailure, type TableInView } from "./running.ts";

interface Excerpt extends Pick<Schema["Evaluation"], "items" | "unclassified" | "metrics" | "basis"> {
  assumptions: Pick<Schema["AssumptionUse"], "id" | "title" | "followed">[];
}

/** What `on_phone.py` gives. */
export interface Answer {
  /** Whole, unless a table is in view. */
  evaluation: Schema["Evaluation"] | Excerpt;
  /** By the start of the paths of a row's cells. */
  rows: Record<string, { name: Text; display: string; unit: string }[]>;
  /** The keys of the metrics that lie near their limits. */
  near: string[];
  /** The keys of the metrics that no item judges, by the scope and id of each table that they come from. */
  reported: Record<string, string[]>;
}

/** The screen is drawn and usable before the engine takes any of the processor. */
const FIRST_MS = 400;

/** Null until the first comes, and whenever it could mislead. */
export const answer = signal<Answer | null>(null);
/** Whether the readings have changed since `answer`. */
export const behind = signal(false);
const refusal = signal<string | null>(null);
/** Why there is no answer, although the engine is on the device. */
export const failure = computed(() => startFailure.value ?? refusal.value);
const attempts = signal(0);

/** A trial that the lab has closed has its verdict, which may be from earlier rules. */
export const hasFindings = (trial: Trial): boolean => !!held.value && trial.summary.value.open;

function forget(why: string | null = null): void {
  batch(() => ([answer.value, behind.value, refusal.value] = [null, false, why]));
}

export function tryAgain(): void {
  batch(() => (forgive(), attempts.value++));
}

/** Has an empty trial of each standard judged. Rejects with the cause if one cannot be. */
export async function tryOut(wanted: AbortSignal): Promise<true> {
  const release = retain();
  try {
    for (const { id } of store.layouts.peek())
      if (!wanted.aborted) await ask({ standard: id, readings: {}, conflicts: [], accepted: {} });
  } finally {
    release();
  }
  return true;
}

/** Follows one trial until the function that it gives back is called. On a table's screen, only that is judged. */
export function follow(trial: Trial, inView: ReadonlySignal<TableInView>): () => void {
  const run = computed(() => hasFindings(trial) && !startFailure.value && `${attempts.value} ${held.value}`);
  const accepted = computed(() =>
    JSON.stringify((trial.summary.value.board as Partial<Schema["Board"]> | null)?.accepted ?? {}),
  );
  const inputs = computed(() => ({
    offer: offered.value,
    readings: trial.readings.value,
    conflicts: trial.conflicts.value,
    accepted: accepted.value,
  }));

  const serves = (table: TableInView) => !table || String(table) === String(inView.peek());

  function keepUp(): () => void {
    const release = retain();
    let [ended, busy] = [false, true];
    let answered: TableInView = null;
    async function refresh(): Promise<void> {
      const [asked, table] = [inputs.peek(), inView.peek()];
      if (ended) return;
      const reply = await ask({
        standard: trial.standard,
        readings: Object.fromEntries(asked.readings),
        conflicts: asked.conflicts,
        accepted: JSON.parse(asked.accepted),
        table,
      }).catch((error: Error) => error);
      if (ended) return;
      [busy, answered] = [asked !== inputs.peek() || !serves(table), table];
      if (typeof reply !== "string") forget(reply.message);
      else if (serves(table))
        batch(() => ([answer.value, behind.value, refusal.value] = [JSON.parse(reply), busy, null]));
      if (busy) setTimeout(refresh);
    }
    function again(): void {
      // After a refusal, each reading would start the engine anew.
      if (busy || refusal.peek()) return;
      behind.value = busy = true;
      // At once, so that the worker computes while the page draws the reading.
      void refresh();
    }
    setTimeout(refresh, FIRST_MS);
    const stops = [
      inputs.subscribe(again),
      inView.subscribe(() => {
        if (serves(answered)) return;
        answer.value = null;
        again();
      }),
    ];
    return () => {
      ended = true;
      for (const stop of stops) stop();
      release();
      forget();
    };
  }

  return effect(() => (run.value ? keepUp() : undefined));
}
