/**
 * Opens the database where it lives, which is in files if the browser has them. One that is in IndexedDB moves
 * in three commits, and a kill after any of them is harmless: it is copied, the original is marked as moved,
 * and the copy is given a write-ahead log. Only files with that log are ever recorded in.
 */
import { sql } from "../port.ts";
import { openFiles, type Files } from "./in-files.ts";
import { barIndexedDb, connectIndexedDb } from "./in-indexeddb.ts";
import { hasPages } from "./pages.ts";
import type { Connection } from "./sqlite.ts";

/** As a schema version, this also makes an older app refuse to record in what was left behind. */
const MOVED = 1_000_000;

async function leave(old: Connection): Promise<void> {
  const tables = await old.run("SELECT name FROM sqlite_schema WHERE type = 'table'");
  // An older app's tab that is open does not look at the version until a statement fails.
  await old.batch([
    ...tables.map(([name]) => sql(`DROP TABLE ${name}`)),
    sql(`PRAGMA user_version = ${MOVED}`),
  ]);
  if (tables.length) await old.run("VACUUM");
}

function inFiles(connection: Connection, files: Files): Connection {
  return {
    ...connection,
    batch: async (statements) => (await Promise.all([files.checkPresent(), connection.batch(statements)]))[1],
    async close() {
      await connection.close();
      // Closing a file that was cleared hangs the worker in Chromium. If it comes to that, the turn is over.
      await files.checkPresent();
      setTimeout(files.close);
    },
  };
}

async function settle(files: Files): Promise<Connection> {
  const connection = await files.connect();
  if ((await connection.ask("PRAGMA journal_mode = WAL")) !== "wal") throw new Error("no write-ahead log");
  return inFiles(connection, files);
}

/** A move can be slow and can fail, so `mayMove` is asked before one. */
export async function open(mayMove: () => Promise<boolean>): Promise<Connection> {
  const files = await openFiles();
  if (files) {
    const connection = await files.connect();
    if ((await connection.ask("PRAGMA journal_mode")) === "wal") return inFiles(connection, files);
    await connection.close();
    if (!(await hasPages())) return barIndexedDb().then(() => settle(files));
  }

  const old = await connectIndexedDb();
  const version = await old.ask("PRAGMA user_version");
  if (version !== MOVED) {
    if (version) files?.empty();
    if (!files || !(await mayMove())) return (files?.close(), old);
    if (version) await old.run("VACUUM INTO ?", [files.addressFor(old.engine)]);
    await leave(old);
  }
  await old.close();
  if (!files) throw new Error("the browser refuses the files that hold the readings");
  return settle(files);
}
