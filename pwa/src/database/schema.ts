/** The device database's schema, and the way from any older one to it. */
import { StoreError } from "./error.ts";
import { guard, sql, type Port } from "./port.ts";

/** The paths that a list of trials shows. An index is built on them, so changing them needs a new step. */
export const HEADING = [
  ...["product", "model", "maker", "client", "inspection"].map((key) => `setup/${key}`),
  ...["place", "date"].map((key) => `site/${key}`),
];
// SQLite uses a partial index only for a query that repeats its condition. With IN, it would build a
// table of the paths for every op inserted. That a part of a path passes too does no harm.
export const IN_HEADING = `instr('${HEADING.join(" ")}', path)`;
export const PENDING = "synced = 0 AND rejection IS NULL";
/** Who must send a pending op: its author, or '' for a sealed one, which anybody may. */
export const SENDER = "iif(seal IS NULL, author, '')";
/** The `rejection` of an altered copy, once the true op has come. It asks for nobody's attention. */
export const DISPLACED = `'{"code":"displaced","redone":true}'`;

/**
 * Step n leads from version n to n + 1. Never edit a released step, and only add with a new one:
 * a tab of the older app may still be open on the same database.
 */
export const STEPS: readonly (readonly string[])[] = [
  [
    // `stamp` is the server's for the state that this device has in full; null while it has less.
    `CREATE TABLE trials (key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, standard TEXT NOT NULL,
      cursor TEXT, stamp INTEGER, open INTEGER NOT NULL DEFAULT 1, board TEXT, touched_at TEXT NOT NULL)`,
    `CREATE TABLE members (trial INTEGER, person TEXT, PRIMARY KEY (trial, person)) WITHOUT ROWID`,
    // Ops are never deleted. One is `synced` only while the log that the trial's cursor names holds it.
    `CREATE TABLE ops (seq INTEGER PRIMARY KEY, trial INTEGER NOT NULL, id TEXT NOT NULL, path TEXT NOT NULL,
      value TEXT, replaces TEXT NOT NULL, at TEXT NOT NULL, reason TEXT, author TEXT NOT NULL,
      seal TEXT, synced INTEGER NOT NULL, rejection TEXT)`,
    `CREATE UNIQUE INDEX ops_id ON ops (trial, id) WHERE rejection IS NULL`,
    `CREATE INDEX ops_pending ON ops (trial, ${SENDER}) WHERE ${PENDING}`,
    // It holds all that a start reads of these ops, which lie on some pages of every trial.
    `CREATE INDEX ops_heading ON ops (seq, trial, id, path, value, replaces, at, reason, author, rejection)
      WHERE ${IN_HEADING}`,
    `CREATE INDEX ops_rejected ON ops (trial) WHERE rejection IS NOT NULL`,
    // Pending ops, counted by who must send them.
    `CREATE TABLE backlog (trial INTEGER, sender TEXT, ops INTEGER NOT NULL, PRIMARY KEY (trial, sender))
      WITHOUT ROWID`,
    `CREATE TABLE photos (sha256 TEXT PRIMARY KEY, type TEXT NOT NULL, data BLOB NOT NULL)`,
    `CREATE TABLE trial_photos (trial INTEGER, sha256 TEXT, synced INTEGER NOT NULL,
      PRIMARY KEY (trial, sha256)) WITHOUT ROWID`,
    `CREATE INDEX photos_pending ON trial_photos (trial) WHERE synced = 0`,
    // JSON that the store holds in memory too, and reads again when its tag has changed.
    `CREATE TABLE kept (name TEXT PRIMARY KEY, tag TEXT NOT NULL, json TEXT NOT NULL)`,
    `INSERT INTO kept VALUES ('instance', hex(randomblob(8)), 'null')`,
    `CREATE TABLE notes (key TEXT PRIMARY KEY, json TEXT NOT NULL)`,
  ],
  [
    // A trial has changed if it has a new op or a higher revision. So a tap writes no page for this. Its backlog
    // and photos change only together with one of the two.
    `ALTER TABLE trials ADD revision INTEGER NOT NULL DEFAULT 0`,
    `CREATE TRIGGER trial_changed AFTER UPDATE OF cursor, stamp, open, board, touched_at ON trials
      BEGIN UPDATE trials SET revision = (SELECT max(revision) + 1 FROM trials) WHERE key = new.key; END`,
    `CREATE TRIGGER member_added AFTER INSERT ON members
      BEGIN UPDATE trials SET revision = (SELECT max(revision) + 1 FROM trials) WHERE key = new.trial; END`,
  ],
];

/** Each step commits whole with its version number, and does nothing if another tab got there first. */
export async function migrate(port: Port, steps = STEPS): Promise<void> {
  for (;;) {
    const version = (await port.batch([sql("PRAGMA user_version")]))![0]![0]![0] as number;
    if (version === steps.length) return;
    const step = steps[version];
    if (!step) {
      throw new StoreError(
        "newer_store",
        "本机数据来自更新版本的田检，未做任何改动。请联网后重新打开，以更新应用。",
        "This device's data comes from a newer Tianjian, and is untouched. Reopen the app online to update it.",
      );
    }
    await port.batch([
      guard("SELECT 1 FROM pragma_user_version WHERE user_version = ?", version),
      ...step.map((text) => sql(text)),
      sql(`PRAGMA user_version = ${version + 1}`),
    ]);
  }
}
