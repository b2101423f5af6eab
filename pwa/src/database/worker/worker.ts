/** Each tab's worker, which runs SQLite. The page sends one call at a time, and ends it after an error. */
import { faultOf, type Fault } from "../faults.ts";
import type { Port, Statement } from "../port.ts";
import { open, type Home, type Place } from "./home.ts";
import { takeTurn, whenAsked } from "./turn.ts";

export interface Call {
  method: keyof Port;
  statements: Statement[];
  /** A browser may suspend a hidden tab unannounced, so that one does not keep the database. */
  hidden: boolean;
  /** Leave a database that is in IndexedDB there. */
  stay: boolean;
  /** The page has seen the database in files, at some start. */
  hadFiles: boolean;
}
export type Answer = { result: unknown; place: Place } | { fault: Fault };
export type Message = Answer | "moving";

let turn: (Home & { end(): void }) | null = null;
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

const hadFiles = async () => (await firstCall).hadFiles;

async function take(): Promise<Home> {
  return (turn ??= { end: await takeTurn(), ...(await open({ mayMove, hadFiles })) });
}

async function giveUp(): Promise<void> {
  await turn?.connection.close();
  turn?.end();
  turn = null;
}

async function answer({ method, statements, hidden }: Call): Promise<void> {
  const { connection, place } = await take();
  const result = await connection[method](statements);
  tell({ result, place }, result instanceof Uint8Array ? [result.buffer] : []);
  if (hidden) await giveUp();
}

inOrder(take);
self.onmessage = ({ data }: MessageEvent<Call>) => inOrder(() => answer(data));
whenAsked(() => turn && inOrder(giveUp));

// The queue's failures end here. So do those of the VFS over IndexedDB, from which SQLite never returns.
self.onunhandledrejection = (event) => {
  event.preventDefault();
  tell({ fault: faultOf(event.reason) });
};
