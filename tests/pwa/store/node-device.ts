/** The app's own store under Node, on node:sqlite. */
import { randomUUID } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import type { Port, Row, Statement } from "../../../pwa/src/database/port.ts";
import { createStore, type Surroundings } from "../../../pwa/src/store/store.ts";

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==";

/** A real PNG. What follows its end makes it differ from others. */
export function picture(label: string): Blob {
  return new Blob([Buffer.from(PIXEL, "base64"), label]);
}

/** What outlives a tab: the database and localStorage. */
export class Storage {
  db = new DatabaseSync(":memory:");
  vault: string | null = null;
  private prepared = new Map();

  clearDatabase(): void {
    this.db = new DatabaseSync(":memory:");
    this.prepared.clear();
  }

  /** A second browser profile with the same content. */
  copy(): Storage {
    const copy = new Storage();
    copy.db.deserialize(this.db.serialize());
    copy.vault = this.vault;
    return copy;
  }

  readonly port: Port = {
    batch: async (statements) => this.transaction(statements),
    buildFile: async (statements) => {
      const file = join(tmpdir(), `${randomUUID()}.sqlite`);
      this.db.prepare("ATTACH ? AS file").run(file);
      try {
        this.transaction(statements);
        return new Uint8Array(readFileSync(file));
      } finally {
        this.db.exec("DETACH file");
        rmSync(file);
      }
    },
  };

  private transaction(statements: Statement[]): Row[][] | null {
    this.db.exec("BEGIN IMMEDIATE");
    try {
      const results = [];
      for (const { sql, args, guard } of statements) {
        const statement = this.prepared.get(sql) ?? this.db.prepare(sql, { returnArrays: true });
        if (!sql.startsWith("PRAGMA")) this.prepared.set(sql, statement);
        const rows = statement.all(...args);
        if (guard && !rows.length) return null;
        results.push(rows);
      }
      this.db.exec("COMMIT");
      return results;
    } finally {
      if (this.db.isTransaction) this.db.exec("ROLLBACK");
    }
  }
}

/** One tab of the app. It syncs only when told to. */
export function openTab(storage: Storage, around: Partial<Surroundings> = {}) {
  return createStore({
    port: storage.port,
    vault: { read: () => storage.vault, write: (json) => (storage.vault = json) },
    origin: "",
    fetch: () => Promise.reject(new TypeError("no network")),
    now: () => new Date(),
    changed() {},
    wanted() {},
    pageSize: 1000,
    ...around,
  });
}
