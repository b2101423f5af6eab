/** What a sync reads from the device's database, and what a reply writes there. */
import { keep, type Database } from "../database/database.ts";
import type { Mirror } from "../database/mirror.ts";
import { guard, parsed, sql, type Statement } from "../database/port.ts";
import {
  carry,
  INSERT_OPS,
  KEY,
  OP_COLUMNS,
  opRows,
  recount,
  RELAYED,
  touch,
  type StoredOp,
} from "../database/recording.ts";
import { DISPLACED, PENDING, SENDER } from "../database/schema.ts";
import type { KeptLayout } from "../database/types.ts";
import type { Schema } from "../schema.ts";

export interface Outgoing {
  trial: number;
  sender: string;
  seq: number;
  op: { id: string };
}

type OutgoingRow = [trial: number, seq: number, ...op: StoredOp];

/** The server's stamp, by trial id. */
export type Stamps = Record<string, number>;

const listed = (parameter: string) => `IN (SELECT value FROM json_each(${parameter}))`;

// Sealed ops wait until the trial has been read to its end: after a restore the server still has most.
const OUTGOING = `SELECT json_group_array(json_array(trial, seq, ${OP_COLUMNS}))
  FROM (SELECT * FROM ops INDEXED BY ops_pending WHERE ${PENDING} AND trial ${listed("?1")}
    AND (trial, ${SENDER}, seq) > (?2, ?3, ?4)
    AND iif(seal IS NULL, author = ?5, (SELECT stamp FROM trials WHERE key = trial) IS NOT NULL)
    ORDER BY trial, ${SENDER}, seq LIMIT ?6)`;

const CONTENT = ["path", "value", "replaces", "at", "reason", "author"];
// A pending op stays so if the server's copy differs, or is only relayed: the device's may be the better one.
const ADD_PULLED = `${INSERT_OPS} ON CONFLICT (trial, id) WHERE rejection IS NULL
  DO UPDATE SET synced = 1, seal = excluded.seal
  WHERE ${CONTENT.map((name) => `ops.${name} IS excluded.${name}`).join(" AND ")}
    AND (synced OR NOT instr(excluded.seal, '${RELAYED}'))`;
const DISPLACE = `UPDATE ops SET rejection = ${DISPLACED} WHERE trial = ${KEY} AND id = ?2 AND rejection IS NULL
  AND synced AND (${CONTENT.join(", ")}) IS NOT (?3, ?4, ?5, ?6, ?7, ?8)`;
// An id of version 8 is made from the true op, so what the server turns away under it is an altered copy.
const REJECT = `UPDATE ops SET rejection = iif(?3 AND seal IS NOT NULL AND substr(id, 15, 1) = '8', ${DISPLACED}, ?2)
  WHERE seq = ?1 AND rejection IS NULL`;
const UNSYNC = `UPDATE ops SET synced = 0 WHERE trial = ${KEY} AND rejection IS NULL`;

/** The next pending ops of these trials that the person may send. */
export async function outgoing(
  database: Database,
  trials: readonly number[],
  person: string,
  after: Outgoing | undefined,
  most: number,
): Promise<Outgoing[]> {
  if (!trials.length) return [];
  const place = after ? [after.trial, after.sender, after.seq] : [0, "", 0];
  const rows = await database.run(sql(OUTGOING, JSON.stringify(trials), ...place, person, most));
  return parsed<OutgoingRow[]>(rows).map(
    ([trial, seq, id, path, value, replaces, at, reason, author, seal]) => {
      const op = { id, path, value, replaces: JSON.parse(replaces), at, reason: reason ?? undefined };
      return seal === null
        ? { trial, sender: author, seq, op }
        : { trial, sender: "", seq, op: { ...op, author, seal } };
    },
  );
}

export function sameDatabase(instance: string): Statement {
  return guard("SELECT 1 FROM kept WHERE name = 'instance' AND tag = ?", instance);
}

/**
 * Applies a reply only if the trial still has the cursor that it answers. Otherwise another tab has moved
 * on, perhaps past a restore, and these acknowledgements may be of a log that no longer exists.
 */
export function applyReply(
  cursor: string | null,
  sent: readonly Outgoing[],
  reply: Schema["TrialReply"],
  state: Schema["TrialState"],
  at: string,
): Statement[] {
  const { id } = reply;
  const ops = reply.ops.map((op) => (op.claimed ? { ...op, author: op.claimed } : op));
  const statements = [guard("SELECT 1 FROM trials WHERE id = ? AND cursor IS ?", id, cursor)];
  if (reply.reset) statements.push(sql(UNSYNC, id));
  if (sent.length) {
    const accepted = new Set(reply.accepted);
    const seqs = sent.filter(({ op }) => accepted.has(op.id)).map(({ seq }) => seq);
    statements.push(sql(`UPDATE ops SET synced = 1 WHERE seq ${listed("?")}`, JSON.stringify(seqs)));
  }
  for (const { id: op, code, text } of reply.rejected) {
    const { seq } = sent.find((each) => each.op.id === op)!;
    statements.push(sql(REJECT, seq, JSON.stringify({ code, text }), Number(code === "id_taken")));
  }
  for (const { id: op, path, value, replaces, at: when, reason, author } of ops.filter(
    (each) => each.supersedes,
  )) {
    statements.push(sql(DISPLACE, id, op, path, value, JSON.stringify(replaces), when, reason, author));
  }
  if (ops.length) statements.push(sql(ADD_PULLED, id, opRows(ops), 1), touch(id, at));
  // The server's copy was passed over while the device's own was pending, so the log is read again.
  const again = reply.rejected.some(({ code }) => code === "id_taken");
  if (again) statements.push(sql(UNSYNC, id));
  return [
    ...statements,
    ...recount(id),
    sql(
      `UPDATE trial_photos SET synced = sha256 ${listed("?2")} WHERE trial = ${KEY}`,
      id,
      JSON.stringify(state.photos),
    ),
    sql(
      "UPDATE trials SET cursor = ?2, stamp = ?3, open = ?4, board = ?5 WHERE id = ?1",
      id,
      again ? null : reply.cursor,
      again || reply.more ? null : state.stamp,
      Number(state.open),
      JSON.stringify(state.board),
    ),
  ];
}

export const PARTS = ["open", "closed", "layouts", "instruments", "engine", "lab"] as const;

/** The name under which a part of the overview is kept. Lists of trials are each person's own. */
export function keptAs(part: (typeof PARTS)[number], person: string): string {
  return part === "open" || part === "closed" ? `${part}/${person}` : part;
}

/** Keeps each part that has changed, and takes the person's new open trials on board. */
export function applyOverview(
  mirror: Mirror,
  person: string,
  overview: Schema["Overview"],
  at: string,
): Statement[] {
  const kept = PARTS.flatMap((name) => {
    const part = overview[name];
    if (!part) return [];
    if (name === "layouts") return keep(name, withRetired(mirror, overview.layouts!.items), part.tag);
    const value = "items" in part ? part.items : "trials" in part ? stampsOf(part) : part;
    return keep(keptAs(name, person), value, part.tag);
  });
  const mine = mirror.carried.peek().filter(({ members }) => members.includes(person));
  const carried = new Set(mine.map(({ id }) => id));
  const added = Object.entries(overview.open?.trials ?? {}).filter(([id]) => !carried.has(id));
  return [...kept, ...added.flatMap(([id, [standard]]) => carry(id, standard, person, at))];
}

/** A standard can be removed from the server while a trial here still needs its forms. */
function withRetired(mirror: Mirror, offered: KeptLayout[]): KeptLayout[] {
  const needed = new Set(mirror.carried.peek().map(({ standard }) => standard));
  for (const { id } of offered) needed.delete(id);
  const retired = (mirror.kept<KeptLayout[]>("layouts").peek() ?? []).filter(({ id }) => needed.has(id));
  return [...offered, ...retired.map((layout) => ({ ...layout, retired: true }))];
}

function stampsOf(heads: Schema["Heads"]): Stamps {
  return Object.fromEntries(Object.entries(heads.trials).map(([id, [, stamp]]) => [id, stamp]));
}
