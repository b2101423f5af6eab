/** The page's side of the worker. */
import { queue } from "../queue.ts";
import type { Port, Row, Statement } from "./port.ts";
import { nextWorker } from "./worker/start.ts";
import type { Answer, Call, Message } from "./worker/worker.ts";

/** A worker that has not answered by then never will, and the tester must be told. */
const PATIENCE_MS = { batch: 60_000, buildFile: 600_000, moving: 600_000 };

export function workerPort(): Port {
  let worker: Worker | null = null;
  const inTurn = queue();
  let asleep: Promise<unknown> | null = null;
  let settle: ((answer: Answer) => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let moving = false;
  /** Set when a move to files has failed, as with no room for two copies. The app's next start tries again. */
  let stay = false;

  /** Ending the worker frees its locks, and the next one starts from the last commit. */
  function end(): void {
    worker?.terminate();
    worker = null;
  }

  function fail(error: string): void {
    end();
    settle?.({ error });
  }

  function wait(patience: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => fail("the database did not answer"), patience);
  }

  function hear({ data }: MessageEvent<Message>): void {
    if (data === "moving") {
      moving = true;
      wait(PATIENCE_MS.moving);
    } else if ("error" in data) fail(data.error);
    else settle?.(data);
  }

  // A worker that is frozen during its turn would keep every other tab from the database.
  document.addEventListener("freeze", () => {
    asleep = new Promise((resumed) => document.addEventListener("resume", resumed, { once: true })).then(
      () => (asleep = null),
    );
    fail("the browser suspended the page");
  });

  async function send(method: Call["method"], statements: Statement[]): Promise<unknown> {
    if (asleep) await asleep;
    worker ??= nextWorker();
    worker.onmessage = hear;
    worker.onerror = (event) => fail(event.message || "the worker did not start");
    worker.postMessage({ method, statements, hidden: document.hidden, stay } satisfies Call);
    moving = false;
    wait(PATIENCE_MS[method]);
    const answer = await new Promise<Answer>((resolve) => (settle = resolve));
    clearTimeout(timer);
    // WebAssembly never gives back the memory of a file.
    if (method === "buildFile") end();
    if ("result" in answer) return answer.result;
    if (!moving) throw new Error(answer.error);
    stay = true;
    return send(method, statements);
  }

  return {
    batch: (statements) => inTurn(() => send("batch", statements)) as Promise<Row[][] | null>,
    buildFile: (statements) =>
      inTurn(() => send("buildFile", statements)) as Promise<Uint8Array<ArrayBuffer>>,
  };
}
