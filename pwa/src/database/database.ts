/** Transactions in the order asked for, each of which brings the mirror up to date as it commits. */
import { queue } from "../queue.ts";
import { StoreError } from "./error.ts";
import { faultOf, storeFailed } from "./faults.ts";
import { Mirror } from "./mirror.ts";
import { sql, type Port, type Row, type Statement } from "./port.ts";
import { migrate } from "./schema.ts";

export class Database {
  readonly mirror = new Mirror();
  private readonly port: Port;
  private readonly changed: () => void;
  private readonly inOrder = queue();
  private migrated = false;
  private refreshing: Promise<unknown> | null = null;

  constructor(port: Port, changed: () => void) {
    this.port = port;
    this.changed = changed;
  }

  /** False if a guard failed. `build` runs when the mirror shows every earlier commit. */
  commit(build: () => Statement[]): Promise<boolean> {
    this.refreshing = null;
    return this.inOrder(() => this.transact(build()));
  }

  /** One that is still waiting, for its turn or for the database to open, serves later callers too. */
  async refresh(): Promise<void> {
    this.refreshing ??= this.inOrder(async () => {
      await this.attempt(async () => undefined).finally(() => (this.refreshing = null));
      await this.transact([]);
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

  private async transact(statements: Statement[]): Promise<boolean> {
    if (!(await this.mirrored(statements))) return false;
    // The commit stands whatever happens to this second look, and the next transaction repeats it.
    if (this.mirror.stale) await this.mirrored([]).catch(() => undefined);
    if (statements.length) this.changed();
    return true;
  }

  private async mirrored(statements: Statement[]): Promise<boolean> {
    const rows = await this.attempt(() => this.port.batch([...statements, ...this.mirror.queries()]));
    if (rows) this.mirror.absorb(rows.slice(statements.length));
    return rows !== null;
  }

  private async attempt<T>(work: () => Promise<T>): Promise<T> {
    try {
      if (!this.migrated) await migrate(this.port);
      this.migrated = true;
      return await work();
    } catch (error) {
      // The browser may have cleared the database, so the next attempt looks at its version again.
      this.migrated = false;
      throw error instanceof StoreError ? error : storeFailed(faultOf(error));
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
