/** A Web Lock gives the tabs the database in turn. The one that has it keeps it until another asks. */
import type { Fault } from "../faults.ts";
import { NAME } from "./pages.ts";

const PATIENCE_MS = 30_000;
/** A tab that gets its turn has not heard the earlier requests. */
const ASK_EVERY_MS = 50;
const HELD: Fault = { kind: "held", detail: "the Web Lock is taken" };

const bell = new BroadcastChannel(`${NAME}.turn`);

export function whenAsked(giveUp: () => void): void {
  bell.onmessage = giveUp;
}

/** Resolves, once this tab has its turn, with the function that ends it. */
export function takeTurn(): Promise<() => void> {
  const waiting = new AbortController();
  const ask = () => bell.postMessage(null);
  const timers = [setTimeout(() => waiting.abort(), PATIENCE_MS), setInterval(ask, ASK_EVERY_MS)];
  return new Promise<() => void>((granted, refused) => {
    navigator.locks
      .request(NAME, { signal: waiting.signal }, () => new Promise<void>(granted))
      .catch((error) => refused(waiting.signal.aborted ? HELD : error));
    ask();
  }).finally(() => timers.forEach(clearTimeout));
}
