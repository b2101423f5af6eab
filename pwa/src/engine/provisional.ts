/** The engine's answer on the trial in hand, kept up with its readings. Nothing waits for it. */
import { batch, computed, effect, signal } from "@preact/signals";
import type { Text } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { store, type Trial } from "../store/index.ts";
import { held, offered } from "./keeping.ts";
import { ask, forgive, retain, startFailure } from "./running.ts";

/** What `on_phone.py` gives. */
export interface Answer {
  evaluation: Schema["Evaluation"];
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

/** Follows one trial until the function that it gives back is called. */
export function follow(trial: Trial): () => void {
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

  function keepUp(): () => void {
    const release = retain();
    let [ended, busy] = [false, true];
    async function refresh(): Promise<void> {
      const asked = inputs.peek();
      if (ended) return;
      const reply = await ask({
        standard: trial.standard,
        readings: Object.fromEntries(asked.readings),
        conflicts: asked.conflicts,
        accepted: JSON.parse(asked.accepted),
      }).catch((error: Error) => error);
      if (ended) return;
      busy = asked !== inputs.peek();
      if (typeof reply !== "string") forget(reply.message);
      else batch(() => ([answer.value, behind.value, refusal.value] = [JSON.parse(reply), busy, null]));
      if (busy) setTimeout(refresh);
    }
    setTimeout(refresh, FIRST_MS);
    const unsubscribe = inputs.subscribe(() => {
      // After a refusal, each reading would start the engine anew.
      if (busy || refusal.peek()) return;
      behind.value = busy = true;
      // At once, so that the worker computes while the page draws the reading.
      void refresh();
    });
    return () => {
      ended = true;
      unsubscribe();
      release();
      forget();
    };
  }

  return effect(() => (run.value ? keepUp() : undefined));
}
