/** Each tab's worker, which runs SQLite. The page sends one call at a time, and ends it after an error. */
import type { Port, Statement } from "../port.ts";
import { open } from "./home.ts";
import type { Connection } from "./sqlite.ts";
import { takeTurn, whenAsked } from "./turn.ts";

export interface Call {
  method: keyof Port;
  statements: Statement[];
  /** A browser may suspend a hidden tab unannounced, so that one does not keep the database. */
  hidden: boolean;
  /** Leave a database that is in IndexedDB there. */
  stay: boolean;
}
export type Answer = { result: unknown } | { error: string };
export type Message = Answer | "moving";

let turn: { connection: Connection; end(): void } | null = null;
let queue: Promise<unknown> = Promise.resolve();

const tell = (message: Message, transfer: Transferable[] = []) => self.postMessage(message, { transfer });

/** After a failure nothing more runs. */
function inOrder(work: () => Promise<unknown>): void {
  queue = queue.then(work);
}

/** The page hears nothing until it has made a call. */
const firstCall = new Promise<Call>((called) =>
  self.addEventListener("message", ({ data }) => called(data), { once: true }),
);

async function mayMove(): Promise<boolean> {
  const { stay } = await firstCall;
  if (!stay) tell("moving");
  return !stay;
}

async function take(): Promise<Connection> {
  turn ??= { end: await takeTurn(), connection: await open(mayMove) };
  return turn.connection;
}

async function giveUp(): Promise<void> {
  await turn?.connection.close();
  turn?.end();
  turn = null;
}

async function answer({ method, statements, hidden }: Call): Promise<void> {
  const result = await (await take())[method](statements);
  tell({ result }, result instanceof Uint8Array ? [result.buffer] : []);
  if (hidden) await giveUp();
}

inOrder(take);
self.onmessage = ({ data }: MessageEvent<Call>) => inOrder(() => answer(data));
whenAsked(() => turn && inOrder(giveUp));

// The queue's failures end here. So do those of the VFS over IndexedDB, from which SQLite never returns.
self.onunhandledrejection = (event) => {
  event.preventDefault();
  tell({ error: String(event.reason) });
};
