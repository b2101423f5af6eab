/** The page's side of the worker. */
import type { Port, Row } from "./port.ts";
import type { Answer, Call } from "./worker.ts";

/** A worker that has not answered by then never will, and the tester must be told. */
const PATIENCE_MS = { batch: 60_000, buildFile: 600_000 };

export function workerPort(): Port {
  let worker: Worker | null = null;
  let queue: Promise<unknown> = Promise.resolve();

  async function send(call: Call): Promise<unknown> {
    const running = (worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
    let timer: ReturnType<typeof setTimeout> | undefined;
    const answer = await new Promise<Answer>((resolve) => {
      timer = setTimeout(() => resolve({ error: "the database did not answer" }), PATIENCE_MS[call.method]);
      running.onmessage = ({ data }: MessageEvent<Answer>) => resolve(data);
      running.onerror = (event) => resolve({ error: event.message || "the worker did not start" });
      running.postMessage(call);
    });
    clearTimeout(timer);
    // After a failure the VFS cannot be trusted, and WebAssembly never gives back the memory of a file.
    // Ending the worker frees its locks, and the next one starts from the last commit.
    if ("error" in answer || call.method === "buildFile") {
      running.terminate();
      worker = null;
    }
    if ("error" in answer) throw new Error(answer.error);
    return answer.result;
  }

  function inTurn<T>(call: Call): Promise<T> {
    const done = queue.then(() => send(call));
    queue = done.catch(() => undefined);
    return done as Promise<T>;
  }

  return {
    batch: (statements) => inTurn<Row[][] | null>({ method: "batch", statements }),
    buildFile: (statements) => inTurn<Uint8Array<ArrayBuffer>>({ method: "buildFile", statements }),
  };
}
