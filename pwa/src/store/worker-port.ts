/** The page's side of the worker. */
import type { Port, Row } from "./port.ts";
import type { Answer, Call } from "./worker.ts";

/** A worker that has not answered by then never will, and the tester must be told. */
const PATIENCE_MS = { begin: 60_000, batch: 60_000, buildFile: 600_000 };
/** How long a transaction that was begun early keeps the other tabs waiting, if no batch comes. */
const EARLY_MS = 500;

export function workerPort(): Port & { beginEarly(): void } {
  let worker: Worker | null = null;
  let unused: ReturnType<typeof setTimeout> | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  let awake: Promise<unknown> = Promise.resolve();
  let settle: ((answer: Answer) => void) | undefined;

  /** Ending the worker frees its locks, and the next one starts from the last commit. */
  function end(): void {
    worker?.terminate();
    worker = null;
  }

  // A worker that is frozen in the middle of a call would keep every other tab from the database.
  document.addEventListener("freeze", () => {
    awake = new Promise((resumed) => document.addEventListener("resume", resumed, { once: true }));
    end();
    settle?.({ error: "the browser suspended the page" });
  });

  async function send(call: Call): Promise<unknown> {
    await awake;
    const running = (worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
    let timer: ReturnType<typeof setTimeout> | undefined;
    const answer = await new Promise<Answer>((resolve) => {
      settle = resolve;
      timer = setTimeout(() => resolve({ error: "the database did not answer" }), PATIENCE_MS[call.method]);
      running.onmessage = ({ data }: MessageEvent<Answer>) => resolve(data);
      running.onerror = (event) => resolve({ error: event.message || "the worker did not start" });
      running.postMessage(call);
    });
    clearTimeout(timer);
    // After a failure the VFS cannot be trusted, and WebAssembly never gives back the memory of a file.
    if ("error" in answer || call.method === "buildFile") end();
    if ("error" in answer) throw new Error(answer.error);
    return answer.result;
  }

  function inTurn<T>(call: Call): Promise<T> {
    clearTimeout(unused);
    const done = queue.then(() => send(call));
    queue = done.catch(() => undefined);
    return done as Promise<T>;
  }

  return {
    beginEarly() {
      // A failure ends the worker, and the batch that follows starts another or reports why it cannot.
      const quietly = (method: Call["method"]) => inTurn({ method, statements: [] }).catch(() => undefined);
      void quietly("begin");
      unused = setTimeout(() => quietly("batch"), EARLY_MS);
    },
    batch: (statements) => inTurn<Row[][] | null>({ method: "batch", statements }),
    buildFile: (statements) => inTurn<Uint8Array<ArrayBuffer>>({ method: "buildFile", statements }),
  };
}
