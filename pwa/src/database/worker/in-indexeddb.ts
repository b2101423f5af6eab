/** The database as pages in IndexedDB, for a browser with no files to offer. */
// This build of SQLite can wait for IndexedDB. It is twice the size of the plain one, and slower to start.
import build from "@journeyapps/wa-sqlite/dist/wa-sqlite-async.mjs";
import wasm from "@journeyapps/wa-sqlite/dist/wa-sqlite-async.wasm?url";
import { IDBBatchAtomicVFS } from "@journeyapps/wa-sqlite/src/examples/IDBBatchAtomicVFS.js";
import { BARRED, NAME } from "./pages.ts";
import { connect, load, type Connection, type Engine } from "./sqlite.ts";

const DECOY = `${NAME}.decoy`;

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

async function prepare(): Promise<Engine> {
  // The first fails on a full disk, where the readings must still open.
  const [, engine] = await Promise.all([leaveTornLog().catch(() => undefined), load(build, wasm)]);
  // @ts-expect-error The package's types are older than its `create`.
  engine.sqlite.vfs_register(await IDBBatchAtomicVFS.create(NAME, engine.module), false);
  return engine;
}

let prepared: Promise<Engine> | undefined;

export async function connectIndexedDb(): Promise<Connection & { engine: Engine }> {
  const engine = await (prepared ??= prepare());
  return { ...(await connect(engine, NAME)), engine };
}

/** Where there are no pages: neither an older app nor a start without files can then begin any. */
export async function barIndexedDb(): Promise<void> {
  (await finished(indexedDB.open(NAME, BARRED))).close();
}
