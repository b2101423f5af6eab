/** Turns edits into ops, and ops and photos into statements. */
import { bytesToHex, randomBytes } from "@noble/hashes/utils.js";
import { StoreError } from "./error.ts";
import { fittingId, SALT_DIGITS } from "./ids.ts";
import { sql, type Statement } from "./port.ts";
import { PENDING, SENDER } from "./schema.ts";
import type { Edit, Op, Rejected } from "./types.ts";

/** As in tianjian/sync/limits.py. What the server would reject is refused while the tester is there. */
export const LIMITS = { path: 200, value: 2000, reason: 500, replaces: 1000, photoBytes: 10 * 2 ** 20 };

export const KEY = "(SELECT key FROM trials WHERE id = ?1)";
export const OP_COLUMNS = "id, path, value, replaces, at, reason, author, seal";
export type StoredOp = [
  id: string,
  path: string,
  value: string | null,
  replacesJson: string,
  at: string,
  reason: string | null,
  author: string,
  seal: string | null,
];
/** Takes the JSON from `opRows`. */
export const INSERT_OPS = `INSERT INTO ops (trial, ${OP_COLUMNS}, synced)
  SELECT ${KEY}, value ->> 0, value ->> 1, value ->> 2, value ->> 3, value ->> 4, value ->> 5, value ->> 6,
  value ->> 7, ?3 FROM jsonb_each(?2) WHERE true`;
/** In a server's seal, this marks an op whose author is only claimed. */
export const RELAYED = ',"relay:';

const NAMES = { path: "路径", value: "内容", reason: "更正原因" };
const HALF_A_PAIR = /\p{Surrogate}/u;

export function opRows(ops: readonly (Op & { seal?: string })[]): string {
  const row = ({ id, path, value, replaces, at, reason, author, seal }: (typeof ops)[number]): StoredOp => {
    return [id, path, value, JSON.stringify(replaces), at, reason, author, seal ?? null];
  };
  return JSON.stringify(ops.map(row));
}

/** crypto.randomUUID needs a newer browser than the rest of the app. */
export function newId(): string {
  const bytes = randomBytes(16);
  bytes[6] = (bytes[6]! & 0x0f) | 0x40;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  return bytesToHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export function checkEdit(edit: Edit): void {
  if (!edit.path) throw new StoreError("bad_path", "路径不能为空。", "The path cannot be empty.");
  for (const name of ["path", "value", "reason"] as const) {
    const [text, most] = [edit[name] ?? "", LIMITS[name]];
    if (text.length > most && Array.from(text).length > most) {
      const en = `The ${name} is over the limit of ${most} characters.`;
      throw new StoreError(`bad_${name}`, `${NAMES[name]}超过 ${most} 个字的上限。`, en);
    }
    if (text.includes("\0") || HALF_A_PAIR.test(text)) {
      const en = `The ${name} holds a character that cannot be stored.`;
      throw new StoreError(`bad_${name}`, `${NAMES[name]}含有无法保存的字符。`, en);
    }
  }
}

/** The new op replaces what its author saw, and their own ops that were still being committed then. */
export function newOp(edit: Edit, seen: readonly Op[], since: readonly Op[], author: string, at: string): Op {
  const replaced = new Set(since.flatMap((op) => op.replaces));
  const ids = new Set([...seen, ...since].map((op) => op.id).filter((id) => !replaced.has(id)));
  const replaces = [...ids].slice(0, LIMITS.replaces);
  const op = { path: edit.path, value: edit.value, replaces, at, reason: edit.reason ?? null, author };
  return { id: fittingId(bytesToHex(randomBytes(SALT_DIGITS / 2)), op), ...op };
}

/** Makes the trial if the device lacks it, and the person one of those who sync it. */
export function carry(trial: string, standard: string, person: string, at: string): Statement[] {
  return [
    sql("INSERT OR IGNORE INTO trials (id, standard, touched_at) VALUES (?, ?, ?)", trial, standard, at),
    sql(`INSERT OR IGNORE INTO members VALUES (${KEY}, ?2)`, trial, person),
  ];
}

/** Once a minute is enough for the trial that is the latest already, and spares most taps a page. */
export function touch(trial: string, at: string): Statement {
  const update = `UPDATE trials SET touched_at = ?2 WHERE id = ?1
    AND (substr(touched_at, 1, 16) <> substr(?2, 1, 16) OR touched_at < (SELECT max(touched_at) FROM trials))`;
  return sql(update, trial, at);
}

/** Adds nothing the second time, for a transaction is sent again if its answer was lost. */
export function addOps(trial: string, author: string, ops: readonly Op[]): Statement[] {
  if (!ops.length) return [];
  const count = `INSERT INTO backlog SELECT ${KEY}, ?2, changes() WHERE changes()
    ON CONFLICT DO UPDATE SET ops = ops + excluded.ops`;
  return [sql(`${INSERT_OPS} ON CONFLICT DO NOTHING`, trial, opRows(ops), 0), sql(count, trial, author)];
}

/** Counts the trial's pending ops afresh. */
export function recount(trial: string): Statement[] {
  const count = `INSERT INTO backlog SELECT trial, ${SENDER}, count(*)
    FROM ops INDEXED BY ops_pending WHERE ${PENDING} AND trial = ${KEY} GROUP BY 2`;
  return [sql(`DELETE FROM backlog WHERE trial = ${KEY}`, trial), sql(count, trial)];
}

/** A rejected op no longer asks for attention once its cell has been entered again. */
export function markRedone(trial: string, ops: readonly Op[], rejected: readonly Rejected[]): Statement[] {
  const mark = `UPDATE ops SET rejection = json_set(rejection, '$.redone', json('true'))
    WHERE trial = ${KEY} AND path = ?2 AND rejection IS NOT NULL`;
  return rejected
    .filter((each) => each.trial === trial && ops.some(({ path }) => path === each.op.path))
    .map(({ op }) => sql(mark, trial, op.path));
}
