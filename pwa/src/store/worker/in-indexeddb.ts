/** The database as pages in IndexedDB, for a browser with no files to offer. */
import { IDBBatchAtomicVFS } from "@journeyapps/wa-sqlite/src/examples/IDBBatchAtomicVFS.js";
import { connect, loaded, NAME, type Connection } from "./sqlite.ts";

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

async function register(): Promise<void> {
  // This fails on a full disk, where the readings must still open.
  await leaveTornLog().catch(() => undefined);
  const { module, sqlite } = await loaded;
  // @ts-expect-error The package's types are older than its `create`.
  sqlite.vfs_register(await IDBBatchAtomicVFS.create(NAME, module), false);
}

let registered: Promise<void> | undefined;

export async function connectIndexedDb(): Promise<Connection> {
  await (registered ??= register());
  return connect(NAME);
}
