/**
 * Opens the database where it lives, which is in files if the browser has them. One that is in IndexedDB moves
 * in three commits, and a kill after any of them is harmless: it is copied, the original is marked as moved,
 * and the copy is given a write-ahead log. Only files with that log are ever recorded in.
 *
 * IndexedDB is then barred. If the browser deletes the bar and refuses the files too, a second database can begin
 * there. So every turn looks for one, and takes it in.
 */
import { sql } from "../port.ts";
import { openFiles, type Files } from "./in-files.ts";
import { barIndexedDb, connectIndexedDb } from "./in-indexeddb.ts";
import { pagesInIndexedDb, type Pages } from "./pages.ts";
import type { Connection } from "./sqlite.ts";
import { takeIn } from "./take-in.ts";

/** "both" is files, beside pages that could not be taken in. */
export type Place = "files" | "indexeddb" | "both";
export interface Home {
  connection: Connection;
  place: Place;
}

interface Questions {
  /** Asked before a move or a taking in, which can be slow and can fail. */
  mayMove(): Promise<boolean>;
  hadFiles(): Promise<boolean>;
}

/** As a schema version, this also makes an older app refuse to record in what was left behind. */
const MOVED = 1_000_000;

async function leave(old: Connection): Promise<void> {
  const tables = await old.run("SELECT name FROM sqlite_schema WHERE type = 'table'");
  // An older app's tab that is open does not look at the version until a statement fails.
  await old.batch([
    ...tables.map(([name]) => sql(`DROP TABLE ${name}`)),
    sql(`PRAGMA user_version = ${MOVED}`),
  ]);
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

/** Leaves the files as the one database, having taken in what `pages` there are. */
async function settle(
  connection: Connection,
  files: Files,
  pages: Pages,
  { mayMove }: Questions,
): Promise<Home> {
  const home = inFiles(connection, files);
  if (pages === "some") {
    if (!(await mayMove())) return { connection: home, place: "both" };
    const stray = await connectIndexedDb();
    if (![0, MOVED].includes((await stray.ask("PRAGMA user_version")) as number)) await takeIn(stray, home);
    await stray.close();
    await barIndexedDb();
  }
  // The readings must open even where IndexedDB is broken.
  if (pages === "none") await barIndexedDb().catch(() => undefined);
  return { connection: home, place: "files" };
}

async function withLog(files: Files): Promise<Connection> {
  const connection = await files.connect();
  if ((await connection.ask("PRAGMA journal_mode = WAL")) !== "wal") throw new Error("no write-ahead log");
  return connection;
}

export async function open(questions: Questions): Promise<Home> {
  const [files, pages] = await Promise.all([openFiles(), pagesInIndexedDb()]);
  const noPages = pages === "none" || pages === "barred";
  if ("kind" in files) {
    if (pages === "barred" || (noPages && (await questions.hadFiles()))) throw files;
    const old = await connectIndexedDb();
    if ((await old.ask("PRAGMA user_version")) === MOVED || (await questions.hadFiles())) throw files;
    return { connection: old, place: "indexeddb" };
  }

  const connection = await files.connect();
  const inUse =
    (await connection.ask("PRAGMA journal_mode")) === "wal" && (await connection.ask("PRAGMA user_version"));
  if (inUse) return settle(connection, files, pages, questions);
  await connection.close();
  if (noPages) return settle(await withLog(files), files, pages, questions);

  const old = await connectIndexedDb();
  const version = await old.ask("PRAGMA user_version");
  if (version !== MOVED) {
    if (version) files.empty();
    if (!(await questions.mayMove())) return (files.close(), { connection: old, place: "indexeddb" });
    if (version) await old.run("VACUUM INTO ?", [files.addressFor(old.engine)]);
    await leave(old);
  }
  await old.close();
  return settle(await withLog(files), files, pages, questions);
}
