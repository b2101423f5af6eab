/** Adds the records of a second database to the device's own. Doing it twice, or halfway first, does no harm. */
import { sql } from "../port.ts";
import { KEY } from "../recording.ts";
import { DISPLACED, PENDING, SENDER } from "../schema.ts";
import type { Connection } from "./sqlite.ts";

const OF_TRIAL = "JOIN trials ON key = trial";
/** Few enough photos to hold in memory. */
const ROWS_AT_ONCE = 100;

/** Each query's rows, and where they go. These columns are in every version of the schema. */
const COPIES = [
  [
    "SELECT id, standard, touched_at FROM trials",
    // With no stamp, the next sync asks the server which of these ops and photos it has.
    "INSERT INTO trials (id, standard, touched_at) VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET stamp = NULL",
  ],
  [`SELECT id, person FROM members ${OF_TRIAL}`, `INSERT OR IGNORE INTO members VALUES (${KEY}, ?2)`],
  ["SELECT sha256, type, data FROM photos", "INSERT OR IGNORE INTO photos VALUES (?, ?, ?)"],
  [
    `SELECT id, sha256 FROM trial_photos ${OF_TRIAL}`,
    `INSERT OR IGNORE INTO trial_photos VALUES (${KEY}, ?2, 0)`,
  ],
  [
    `SELECT trials.id, ops.id, path, value, replaces, at, reason, author, seal, rejection
      FROM ops ${OF_TRIAL} ORDER BY seq`,
    `INSERT OR IGNORE INTO ops (trial, id, path, value, replaces, at, reason, author, seal, rejection, synced)
      SELECT ${KEY}, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, 0
      WHERE NOT EXISTS (SELECT 1 FROM ops WHERE trial = ${KEY} AND id = ?2 AND rejection IS NOT NULL
        AND (?10 IS NOT NULL OR rejection <> ${DISPLACED}))`,
  ],
  ["SELECT key, json FROM notes", "INSERT OR IGNORE INTO notes VALUES (?, ?)"],
] as const;

export async function takeIn(stray: Connection, home: Connection): Promise<void> {
  for (const [select, insert] of COPIES) {
    for (let done = 0; ; done += ROWS_AT_ONCE) {
      const rows = await stray.run(`${select} LIMIT ? OFFSET ?`, [ROWS_AT_ONCE, done]);
      if (!rows.length) break;
      await home.batch(rows.map((row) => sql(insert, ...row)));
    }
  }
  await home.batch([
    sql("DELETE FROM backlog"),
    sql(`INSERT INTO backlog SELECT trial, ${SENDER}, count(*) FROM ops WHERE ${PENDING} GROUP BY 1, 2`),
    // So that every tab reads the counts again.
    sql("UPDATE trials SET open = open"),
  ]);
}
