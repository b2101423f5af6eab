/** The page's side of the worker. */
import { signal, type ReadonlySignal } from "@preact/signals";
import { kept } from "../kept.ts";
import { queue } from "../queue.ts";
import type { Fault } from "./faults.ts";
import type { Port, Row, Statement } from "./port.ts";
import type { Place } from "./worker/home.ts";
import { nextWorker } from "./worker/start.ts";
import type { Answer, Call, Message } from "./worker/worker.ts";

/** A worker that has not answered by then never will, and the tester must be told. */
const PATIENCE_MS = { batch: 60_000, buildFile: 600_000, moving: 600_000 };

export function workerPort(): Port & { place: ReadonlySignal<Place | null> } {
  const inTurn = queue();
  const place = signal<Place | null>(null);
  const hadFiles = kept("hadFiles", false);
  let worker: Worker | null = null;
  let asleep: Promise<void> | null = null;
  let wake: (() => void) | undefined;
  let settle: ((answer: Answer | "suspended") => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let moving = false;
  /** Set when a move to files has failed, as with no room for two copies. The app's next start tries again. */
  let stay = false;

  /** Ending the worker frees its locks, and the next one starts from the last commit. */
  function end(): void {
    worker?.terminate();
    worker = null;
  }

  function fail(fault: Fault): void {
    end();
    settle?.({ fault });
  }

  function wait(patience: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => fail({ kind: "silent", detail: `${patience / 1000} s` }), patience);
  }

  function hear({ data }: MessageEvent<Message>): void {
    if (data === "moving") {
      moving = true;
      wait(PATIENCE_MS.moving);
    } else if ("fault" in data) fail(data.fault);
    else settle?.(data);
  }

  /** A worker that is frozen during its turn would keep every other page from the database. */
  function suspend(): void {
    asleep ??= new Promise((woken) => (wake = woken));
    end();
    settle?.("suspended");
  }

  function resume(): void {
    asleep = null;
    wake?.();
  }

  // Safari has no freeze. It keeps a page that was left, with its worker and its lock, for the back button.
  document.addEventListener("freeze", suspend);
  document.addEventListener("resume", resume);
  addEventListener("pagehide", suspend);
  addEventListener("pageshow", resume);

  async function send(method: Call["method"], statements: Statement[], reopened = false): Promise<unknown> {
    while (asleep) await asleep;
    worker ??= nextWorker();
    worker.onmessage = hear;
    worker.onerror = ({ message }) =>
      fail({ kind: "missing", detail: message || "the worker did not start" });
    const call: Call = { method, statements, hidden: document.hidden, stay, hadFiles: hadFiles.peek() };
    worker.postMessage(call);
    moving = false;
    wait(PATIENCE_MS[method]);
    const answer = await new Promise<Answer | "suspended">((resolve) => (settle = resolve));
    clearTimeout(timer);
    // WebAssembly never gives back the memory of a file.
    if (method === "buildFile") end();
    if (answer === "suspended") return send(method, statements, reopened);
    if ("result" in answer) {
      place.value = answer.place;
      if (answer.place !== "indexeddb") hadFiles.value = true;
      return answer.result;
    }
    if (moving) stay = true;
    else if (answer.fault.kind !== "closed" || reopened) throw answer.fault;
    return send(method, statements, reopened || !moving);
  }

  return {
    place,
    batch: (statements) => inTurn(() => send("batch", statements)) as Promise<Row[][] | null>,
    buildFile: (statements) =>
      inTurn(() => send("buildFile", statements)) as Promise<Uint8Array<ArrayBuffer>>,
  };
}
