/** The clocks in hand, by cell. None is ever deleted: it is shelved, and can be taken down again as it was. */
import { batch } from "@preact/signals";
import { kept } from "../../kept.ts";
import { store } from "../../store/index.ts";
import { ByCell } from "../scratch.ts";
import { elapsed, type Clock } from "./stopwatch.ts";

export interface Shelved {
  clock: Clock;
  at: number;
}

const COPY = "field.clocks.1";
const SHELF_LIFE_MS = 7 * 86_400_000;

export const timings = new ByCell<Clock>("timings");
/** The last clock to be shelved, then the longest before it, if that was longer. */
export const shelf = new ByCell<Shelved[]>("shelf");
const revision = kept("field.clocks-revision", 0);

const state = () => ({ revision: revision.peek(), timings: timings.all.peek(), shelf: shelf.all.peek() });

/** A browser writes localStorage to disk at leisure, so a kill can take a change back. The database does not. */
function change(work: () => void): void {
  batch(work);
  revision.value += 1;
  // If the database fails, the next reading says so, and the clock still runs.
  store.set(COPY, state()).catch(() => undefined);
}

export async function recoverClocks(): Promise<void> {
  const copy = await store.get<ReturnType<typeof state>>(COPY).catch(() => undefined);
  if (!copy || copy.revision <= revision.peek()) return;
  batch(() => {
    [revision.value, timings.all.value, shelf.all.value] = [copy.revision, copy.timings, copy.shelf];
  });
}

export function setClock(trial: string, path: string, clock: Clock): void {
  change(() => timings.set(trial, path, clock));
}

export function shelve(trial: string, path: string): void {
  const [clock, now] = [timings.get(trial, path), Date.now()];
  if (!clock) return;
  const length = (each: Shelved) => elapsed(each.clock, each.at);
  const latest = { clock, at: now };
  const longer = (shelf.get(trial, path) ?? []).filter((each) => length(each) > length(latest));
  change(() => {
    const fresh = Object.entries(shelf.all.value).filter(
      ([, [last]]) => last && now - last.at < SHELF_LIFE_MS,
    );
    shelf.all.value = Object.fromEntries(fresh);
    shelf.set(trial, path, [latest, ...longer.slice(-1)]);
    timings.set(trial, path, undefined);
  });
}

/** Takes down the clock given, or else the last. One that was running has run on meanwhile. */
export function unshelve(trial: string, path: string, wanted?: Shelved): void {
  const all = shelf.get(trial, path) ?? [];
  const found = wanted ?? all[0];
  if (!found || timings.get(trial, path)) return;
  const rest = all.filter((each) => each !== found);
  change(() => {
    shelf.set(trial, path, rest.length ? rest : undefined);
    timings.set(trial, path, found.clock);
  });
}
