/** SQLite in WebAssembly: connections to the device's database, over whichever VFS holds it. */
import * as SQLite from "@journeyapps/wa-sqlite";
import type buildOfSqlite from "@journeyapps/wa-sqlite/dist/wa-sqlite.mjs";
import { faultOf } from "../faults.ts";
import type { Port, Row, Statement } from "../port.ts";
import { NAME } from "./pages.ts";

export interface Connection extends Port {
  run(sql: string, args?: Statement["args"]): Promise<Row[]>;
  /** The first value of the first row. */
  ask(sql: string): Promise<unknown>;
  close(): Promise<void>;
}

export interface Vfs {
  name: string;
  /** What the browser threw, of which SQLite passes on only "disk I/O error". */
  lastError: unknown;
}

// Larger pages make a big sync cheaper and a tap hardly dearer.
const PAGE_SIZE = 16384;
const PRAGMAS = [
  // A commit then waits for the disk. The VFS over IndexedDB takes it to mean "strict" durability.
  "synchronous = FULL",
  "temp_store = MEMORY",
  // A transaction that spills to IndexedDB midway is no longer one atomic batch.
  "cache_spill = OFF",
  "cache_size = -16384",
];

const compile = async (wasm: string) => WebAssembly.compileStreaming(fetch(wasm));

export async function load(build: typeof buildOfSqlite, wasm: string) {
  // Left to fetch it, a build that fails throws where nothing can catch it.
  const compiled = await compile(wasm).catch((error) =>
    Promise.reject(faultOf(error, self.WebAssembly ? "missing" : "unsupported")),
  );
  const module = await build({
    instantiateWasm(imports: WebAssembly.Imports, done: (...made: unknown[]) => void) {
      void WebAssembly.instantiate(compiled, imports).then((instance) => done(instance, compiled));
    },
  });
  return { module, sqlite: SQLite.Factory(module) };
}
export type Engine = Awaited<ReturnType<typeof load>>;

/** `first` are pragmas that must come before the database is read. */
export async function connect({ module, sqlite }: Engine, vfs: Vfs, ...first: string[]): Promise<Connection> {
  const flags = SQLite.SQLITE_OPEN_CREATE | SQLite.SQLITE_OPEN_READWRITE | SQLite.SQLITE_OPEN_URI;
  const db = await sqlite.open_v2(NAME, flags, vfs.name);
  const prepared = new Map<string, number>();

  async function step(statement: number, args: Statement["args"]): Promise<Row[]> {
    const rows: Row[] = [];
    if (args.length) sqlite.bind_collection(statement, args);
    while ((await sqlite.step(statement)) === SQLite.SQLITE_ROW) rows.push(sqlite.row(statement) as Row);
    await sqlite.reset(statement);
    sqlite.clear_bindings(statement);
    return rows;
  }

  function run(sql: string, args: Statement["args"] = []): Promise<Row[]> {
    vfs.lastError = null;
    return execute(sql, args).catch((error) => Promise.reject(vfs.lastError ?? error));
  }

  async function execute(sql: string, args: Statement["args"]): Promise<Row[]> {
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

  const ask = async (sql: string) => (await run(sql))[0]?.[0];

  async function batch(statements: Statement[]): Promise<Row[][] | null> {
    const results: Row[][] = [];
    await run("BEGIN IMMEDIATE");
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

  async function close(): Promise<void> {
    for (const statement of prepared.values()) await sqlite.finalize(statement);
    await sqlite.close(db);
  }

  for (const pragma of first) await run(`PRAGMA ${pragma}`);
  // The VFS over IndexedDB refuses this pragma once the database has pages, even with the size that they have.
  if ((await ask("PRAGMA page_count")) === 0) await run(`PRAGMA page_size = ${PAGE_SIZE}`);
  for (const pragma of PRAGMAS) await run(`PRAGMA ${pragma}`);
  return { run, ask, batch, buildFile, close };
}
