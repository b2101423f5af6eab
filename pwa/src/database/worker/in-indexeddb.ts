/** The database as pages in IndexedDB, for a browser with no files to offer. */
// This build of SQLite can wait for IndexedDB. It is twice the size of the plain one, and slower to start.
import build from "@journeyapps/wa-sqlite/dist/wa-sqlite-async.mjs";
import wasm from "@journeyapps/wa-sqlite/dist/wa-sqlite-async.wasm?url";
import { IDBBatchAtomicVFS } from "@journeyapps/wa-sqlite/src/examples/IDBBatchAtomicVFS.js";
import type { Fault } from "../faults.ts";
import { BARRED, NAME } from "./pages.ts";
import { connect, load, type Connection, type Engine, type Vfs } from "./sqlite.ts";

const DECOY = `${NAME}.decoy`;
const BLOCKED_MS = 3000;
const HELD: Fault = { kind: "held", detail: "IndexedDB is open elsewhere" };

function finished<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * A kill can leave half a record at the end of the log of Chromium's LevelDB. The next start passes over it and
 * writes behind it; the start after that finds it in the middle, and discards all of the site's IndexedDB.
 * Deleting any database makes Chromium compact, and so begin a new log.
 */
async function leaveTornLog(): Promise<void> {
  (await finished(indexedDB.open(DECOY))).close();
  await finished(indexedDB.deleteDatabase(DECOY));
}

async function prepare(): Promise<{ engine: Engine; vfs: Vfs & { close(): void } }> {
  // The first fails on a full disk, where the readings must still open.
  const [, engine] = await Promise.all([leaveTornLog().catch(() => undefined), load(build, wasm)]);
  // @ts-expect-error The package's types are older than its `create`.
  const vfs = await IDBBatchAtomicVFS.create(NAME, engine.module);
  engine.sqlite.vfs_register(vfs, false);
  return { engine, vfs };
}

let prepared: ReturnType<typeof prepare> | undefined;

export async function connectIndexedDb(): Promise<Connection & { engine: Engine }> {
  const { engine, vfs } = await (prepared ??= prepare());
  return { ...(await connect(engine, vfs)), engine };
}

/** Drops any pages. Neither an older app nor a start without files can then begin new ones. */
export async function barIndexedDb(): Promise<void> {
  (await prepared)?.vfs.close();
  prepared = undefined;
  const request = indexedDB.open(NAME, BARRED);
  request.onupgradeneeded = () => {
    for (const name of Array.from(request.result.objectStoreNames)) request.result.deleteObjectStore(name);
  };
  // "blocked" comes also while this worker's own connection is still closing.
  const held = new Promise<never>((_, refuse) => {
    request.onblocked = () => setTimeout(refuse, BLOCKED_MS, HELD);
  });
  (await Promise.race([finished(request), held])).close();
}
