/** Starts the worker when it is first asked something, and ends it when it is idle, outdated or stuck. */
import { signal } from "@preact/signals";
import { kept } from "../kept.ts";
import { queue } from "../queue.ts";
import { held, mend, offered, type Offer } from "./keeping.ts";
import type { Reply } from "./python.ts";

/** Counted in ticks of a second, which stop while the browser freezes the page. */
const START_S = 180;
const ANSWER_S = 60;
const MOST_DEATHS = 3;
/** Once nobody has needed it for this long, the engine gives its memory back. */
const LINGER_MS = 5 * 60_000;

/** Starts in a row during which the page died. A phone that has too little memory must not do so for ever. */
const deaths = kept("engine.deaths", 0);
/** Why the engine does not start. It is then left alone until somebody asks, or the app is next opened. */
export const startFailure = signal<string | null>(null);

const inTurn = queue();
let running: { worker: Worker; fail(cause: Error): void } | null = null;
let starting = false;
let users = 0;
let lingering: ReturnType<typeof setTimeout> | undefined;

function stop(cause = "The engine was stopped"): void {
  running?.worker.terminate();
  running?.fail(new Error(cause));
  running = null;
}

function send(message: Offer | string, seconds: number): Promise<string> {
  const mine = running!;
  const clock = setInterval(() => --seconds || stop("The engine did not answer"), 1000);
  return new Promise<string>((resolve, reject) => {
    mine.fail = reject;
    mine.worker.onmessage = ({ data }: MessageEvent<Reply>) =>
      "error" in data ? reject(new Error(data.error)) : resolve(data.answer);
    mine.worker.postMessage(message);
  }).finally(() => clearInterval(clock));
}

async function start(offer: Offer): Promise<void> {
  const version = held.peek();
  try {
    if (deaths.peek() >= MOST_DEATHS) throw new Error("The browser closed the app while the engine started");
    deaths.value += 1;
    starting = true;
    running = { worker: new Worker(new URL("./python.ts", import.meta.url), { type: "module" }), fail() {} };
    running.worker.onerror = (event) => (event.preventDefault(), stop(event.message ?? "No worker started"));
    await send(offer, START_S).finally(() => ((starting = false), (deaths.value = 0)));
  } catch (error) {
    stop();
    if (version === held.peek()) startFailure.value = (error as Error).message;
    // A cleaner app may have taken a file. Once that is fetched again, `held` changes, and the failure is forgotten.
    void mend(true);
    throw error;
  }
}

/** Keeps the worker until the function that it gives back is called, and a while longer. */
export function retain(): () => void {
  users += 1;
  clearTimeout(lingering);
  return () => {
    if (!--users) lingering = setTimeout(stop, LINGER_MS);
  };
}

export type TableInView = readonly [scope: string, id: string] | null;

/** A `PhoneQuestion` of `on_phone.py`, but for the lab's settings. */
export interface Question {
  standard: string;
  readings: Record<string, string>;
  conflicts: readonly string[];
  accepted: Record<string, string>;
  table?: TableInView;
}

/** Resolves with the answer, as JSON. */
export function ask(question: Question): Promise<string> {
  const version = held.peek();
  return inTurn(async () => {
    const offer = offered.peek();
    if (!offer || !version || version !== held.peek()) throw new Error("The engine was replaced");
    if (startFailure.peek()) throw new Error(startFailure.peek()!);
    if (!running) await start(offer);
    try {
      return await send(JSON.stringify({ ...question, lab: offer.lab }), ANSWER_S);
    } catch (error) {
      stop(); // After a fatal error, Pyodide answers nothing.
      throw error;
    }
  });
}

export function forgive(): void {
  deaths.value = 0;
  startFailure.value = null;
}

held.subscribe(() => {
  stop();
  startFailure.value = null;
});

// A page that is reloaded or closed has not died.
window.addEventListener("pagehide", () => starting && (deaths.value = Math.max(0, deaths.peek() - 1)));
