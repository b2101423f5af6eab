/**
 * The device file, whose format docs/sync.md gives. It is a new database into which only records are
 * copied, so no token has ever been in any of its pages.
 */
import { sql, type Statement } from "./port.ts";

const APPLICATION_ID = 0x544a4446; // "TJDF"
const FORMAT = 1;

export function deviceFile(meta: Record<string, string | null>): Statement[] {
  return [
    sql(`PRAGMA file.application_id = ${APPLICATION_ID}`),
    sql(`PRAGMA file.user_version = ${FORMAT}`),
    sql("CREATE TABLE file.meta (key TEXT PRIMARY KEY, value TEXT)"),
    sql("INSERT INTO file.meta SELECT key, value FROM json_each(?)", JSON.stringify(meta)),
    sql("CREATE TABLE file.people (name TEXT PRIMARY KEY, display_name TEXT NOT NULL)"),
    sql(
      "INSERT INTO file.people SELECT key, value FROM json_each((SELECT json FROM kept WHERE name = 'names'))",
    ),
    sql("CREATE TABLE file.trials (id TEXT PRIMARY KEY, standard TEXT NOT NULL)"),
    sql("INSERT INTO file.trials SELECT id, standard FROM main.trials"),
    sql(`CREATE TABLE file.ops (seq INTEGER PRIMARY KEY, trial TEXT NOT NULL, id TEXT NOT NULL,
      path TEXT NOT NULL, value TEXT, replaces TEXT NOT NULL, at TEXT NOT NULL, reason TEXT,
      author TEXT NOT NULL, synced INTEGER NOT NULL, rejection TEXT, seal TEXT)`),
    sql(`INSERT INTO file.ops SELECT seq, t.id, o.id, path, value, replaces, at, reason, author, synced,
      rejection, seal FROM main.ops AS o JOIN main.trials AS t ON key = trial`),
    sql("CREATE TABLE file.photos (sha256 TEXT PRIMARY KEY, data BLOB NOT NULL)"),
    sql("INSERT INTO file.photos SELECT sha256, data FROM main.photos"),
    sql("CREATE TABLE file.trial_photos (trial TEXT NOT NULL, sha256 TEXT NOT NULL)"),
    sql(
      "INSERT INTO file.trial_photos SELECT id, sha256 FROM main.trial_photos JOIN main.trials ON key = trial",
    ),
  ];
}
