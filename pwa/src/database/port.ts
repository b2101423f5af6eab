/** All that the store asks of SQLite, so that the same code runs in a browser's worker and under Node. */

export type Value = string | number | Uint8Array | null;
export type Row = Value[];

export interface Statement {
  sql: string;
  args: Value[];
  /** If it gives no row, the batch is rolled back. */
  guard?: boolean;
}

export interface Port {
  /**
   * Runs one transaction, and gives each statement's rows after a durable commit; null if a guard failed.
   * A whole transaction is one call, so a busy page never holds the database in mid-write.
   * One that was cut off may be run again, though it had committed, so it must be harmless the second time.
   */
  batch(statements: Statement[]): Promise<Row[][] | null>;
  /** Runs one transaction with a new, empty database attached as `file`, and gives that file's bytes. */
  buildFile(statements: Statement[]): Promise<Uint8Array<ArrayBuffer>>;
}

export function sql(text: string, ...args: Value[]): Statement {
  return { sql: text, args };
}

export function guard(text: string, ...args: Value[]): Statement {
  return { sql: text, args, guard: true };
}

/** Rows leave SQLite as one JSON text, which is many times quicker than reading them column by column. */
export function parsed<T>(rows: Row[] | undefined): T {
  return JSON.parse(rows![0]![0] as string) as T;
}
