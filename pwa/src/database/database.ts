/** Transactions in the order asked for, each of which brings the mirror up to date as it commits. */
import { StoreError } from "./error.ts";
import { Mirror } from "./mirror.ts";
import { sql, type Port, type Row, type Statement } from "./port.ts";
import { migrate } from "./schema.ts";

export class Database {
  readonly mirror = new Mirror();
  private readonly port: Port;
  private readonly changed: () => void;
  private migrated: Promise<void> | null = null;
  private refreshing: Promise<unknown> | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(port: Port, changed: () => void) {
    this.port = port;
    this.changed = changed;
  }

  /**
   * False if a guard failed. `build` runs when the mirror shows every earlier commit. `only` names the one
   * trial that it changes, which is quicker.
   */
  commit(build: () => Statement[], only?: string): Promise<boolean> {
    this.refreshing = null;
    const done = this.queue.then(async () => {
      const statements = build();
      if (!(await this.mirrored(statements, only))) return false;
      // The commit stands whatever happens to this second look, and the next transaction repeats it.
      if (this.mirror.stale) await this.mirrored([]).catch(() => undefined);
      if (statements.length) this.changed();
      return true;
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** One that is still waiting at the end of the queue serves later callers too. */
  async refresh(): Promise<void> {
    this.refreshing ??= this.commit(() => {
      this.refreshing = null;
      return [];
    });
    await this.refreshing;
  }

  /** For what the mirror does not hold. */
  async run(statement: Statement): Promise<Row[]> {
    return (await this.attempt(() => this.port.batch([statement])))![0]!;
  }

  buildFile(statements: Statement[]): Promise<Uint8Array<ArrayBuffer>> {
    return this.attempt(() => this.port.buildFile(statements));
  }

  private async mirrored(statements: Statement[], only?: string): Promise<boolean> {
    const rows = await this.attempt(() => this.port.batch([...statements, ...this.mirror.queries(only)]));
    if (rows) this.mirror.absorb(rows.slice(statements.length));
    return rows !== null;
  }

  private async attempt<T>(work: () => Promise<T>): Promise<T> {
    try {
      await (this.migrated ??= migrate(this.port));
      return await work();
    } catch (error) {
      // The browser may have cleared the database, so the next attempt looks at its version again.
      this.migrated = null;
      if (error instanceof StoreError) throw error;
      const cause = error instanceof Error ? error.message : String(error);
      throw new StoreError(
        "store_failed",
        `本机存储读写失败，本次内容未保存。请检查手机剩余空间后重试。（${cause}）`,
        `The device's storage failed, so this was not saved. Check its free space and try again. (${cause})`,
      );
    }
  }
}

/** Keeps JSON that the mirror shows as `kept(name)`. */
export function keep(name: string, value: unknown, tag: string | null = null): Statement {
  const text = "INSERT OR REPLACE INTO kept VALUES (?, coalesce(?, hex(randomblob(8))), ?)";
  return sql(text, name, tag, JSON.stringify(value));
}

/** Adds to the display names that the device knows. */
export function keepNames(names: Record<string, string>): Statement {
  return sql(
    `INSERT INTO kept VALUES ('names', hex(randomblob(8)), ?1) ON CONFLICT DO UPDATE
      SET tag = excluded.tag, json = json_patch(json, ?1) WHERE json_patch(json, ?1) <> json`,
    JSON.stringify(names),
  );
}
