/** SQLite over IndexedDB. Each tab has its own worker, and a Web Lock gives them the database in turn. */
import * as SQLite from "@journeyapps/wa-sqlite";
import loadModule from "@journeyapps/wa-sqlite/dist/wa-sqlite-async.mjs";
import wasm from "@journeyapps/wa-sqlite/dist/wa-sqlite-async.wasm?url";
import { IDBBatchAtomicVFS } from "@journeyapps/wa-sqlite/src/examples/IDBBatchAtomicVFS.js";
import type { Port, Row, Statement } from "./port.ts";

interface Connection extends Port {
  /** Begins the next batch's transaction. The lock is then held until that batch. */
  begin(): Promise<void>;
}

export interface Call {
  method: keyof Connection;
  statements: Statement[];
}
export type Answer = { result: unknown } | { error: string };

const NAME = "tianjian";
const LOCK_PATIENCE_MS = 30_000;
// Each page is one IndexedDB record, so larger pages make a big sync cheaper and a tap hardly dearer.
const PAGE_SIZE = 16384;
const PRAGMAS = [
  // The VFS then commits with IndexedDB's "strict" durability, and waits for that commit.
  "synchronous = FULL",
  "temp_store = MEMORY",
  // A transaction that spills to storage midway is no longer one atomic batch.
  "cache_spill = OFF",
  "cache_size = -16384",
];

const loaded = loadModule({ locateFile: () => wasm });

async function connect(): Promise<Connection> {
  const module = await loaded;
  const sqlite = SQLite.Factory(module);
  // @ts-expect-error The package's types are older than its `create`.
  sqlite.vfs_register(await IDBBatchAtomicVFS.create(NAME, module), true);
  const db = await sqlite.open_v2(NAME);
  const prepared = new Map<string, number>();

  async function step(statement: number, args: Statement["args"]): Promise<Row[]> {
    const rows: Row[] = [];
    if (args.length) sqlite.bind_collection(statement, args);
    while ((await sqlite.step(statement)) === SQLite.SQLITE_ROW) rows.push(sqlite.row(statement) as Row);
    await sqlite.reset(statement);
    sqlite.clear_bindings(statement);
    return rows;
  }

  async function run(sql: string, args: Statement["args"] = []): Promise<Row[]> {
    const known = prepared.get(sql);
    if (known) return step(known, args);
    // Some pragmas do their work while they are being prepared.
    const reusable = !sql.startsWith("PRAGMA");
    for await (const statement of sqlite.statements(db, sql, { unscoped: reusable })) {
      if (reusable) prepared.set(sql, statement);
      return await step(statement, args);
    }
    return [];
  }

  async function begin(): Promise<void> {
    if (sqlite.get_autocommit(db)) await run("BEGIN IMMEDIATE");
  }

  async function batch(statements: Statement[]): Promise<Row[][] | null> {
    const results: Row[][] = [];
    await begin();
    for (const { sql, args, guard } of statements) {
      const rows = await run(sql, args);
      if (guard && !rows.length) return run("ROLLBACK").then(() => null);
      results.push(rows);
    }
    await run("COMMIT");
    return results;
  }

  async function buildFile(statements: Statement[]): Promise<Uint8Array<ArrayBuffer>> {
    await run("ATTACH ':memory:' AS file");
    await batch(statements);
    const size = module._sqlite3_malloc(8);
    const types = ["number", "string", "number", "number"];
    const start = await module.ccall("sqlite3_serialize", "number", types, [db, "file", size, 0], {
      async: true,
    });
    if (!start) throw new Error("out of memory");
    return module.HEAPU8.slice(start, start + module.getValue(size, "i32"));
  }

  // The VFS refuses this pragma once the database has pages, even with the size that they have.
  if ((await run("PRAGMA page_count"))[0]![0] === 0) await run(`PRAGMA page_size = ${PAGE_SIZE}`);
  for (const pragma of PRAGMAS) await run(`PRAGMA ${pragma}`);
  return { begin, batch, buildFile };
}

/** Resolves, once this tab has its turn, with the function that ends it. */
function takeTurn(): Promise<() => void> {
  // The VFS's own lock time-out is unsafe: on giving up, it still clears the holder's unfinished pages.
  const waiting = new AbortController();
  const timer = setTimeout(() => waiting.abort(), LOCK_PATIENCE_MS);
  return new Promise((granted, refused) => {
    const hold = () => (clearTimeout(timer), new Promise<void>(granted));
    navigator.locks.request(NAME, { signal: waiting.signal }, hold).catch(refused);
  });
}

let connection: Promise<Connection> | undefined;
let endTurn: (() => void) | undefined;

/** The page sends one call at a time, and ends this worker after an error or a file. */
self.onmessage = async ({ data: { method, statements } }: MessageEvent<Call>) => {
  try {
    await loaded;
    endTurn ??= await takeTurn();
    const result = await (await (connection ??= connect()))[method](statements);
    if (method !== "begin") endTurn = void endTurn();
    self.postMessage({ result }, { transfer: result instanceof Uint8Array ? [result.buffer] : [] });
  } catch (error) {
    fail(error);
  }
};

function fail(error: unknown): void {
  const busy = error instanceof DOMException && error.name === "AbortError";
  self.postMessage({ error: busy ? "another tab is holding the database" : String(error) });
}

// When IndexedDB fails, as on a full disk, the VFS throws where nothing waits, and SQLite never returns.
self.onunhandledrejection = (event) => {
  event.preventDefault();
  fail(event.reason);
};
