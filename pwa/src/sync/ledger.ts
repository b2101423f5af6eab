/** What a sync reads from the device's database, and what a reply writes there. */
import { keep, type Database } from "../database/database.ts";
import type { Mirror } from "../database/mirror.ts";
import { guard, parsed, sql, type Statement } from "../database/port.ts";
import { carry, INSERT_OPS, KEY, OP_COLUMNS, opRows, touch, type StoredOp } from "../database/recording.ts";
import { PENDING, SENDER } from "../database/schema.ts";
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

const ADD_PULLED = `${INSERT_OPS} ON CONFLICT (trial, id) WHERE rejection IS NULL
  DO UPDATE SET synced = 1, author = excluded.author, seal = excluded.seal
  WHERE path = excluded.path AND ops.value IS excluded.value`;

const RECOUNT = `INSERT INTO backlog SELECT trial, ${SENDER}, count(*)
  FROM ops INDEXED BY ops_pending WHERE ${PENDING} AND trial = ${KEY} GROUP BY 2`;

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
  const { id, ops } = reply;
  const statements = [guard("SELECT 1 FROM trials WHERE id = ? AND cursor IS ?", id, cursor)];
  if (reply.reset) {
    statements.push(sql(`UPDATE ops SET synced = 0 WHERE trial = ${KEY} AND rejection IS NULL`, id));
  }
  if (sent.length) {
    const accepted = new Set(reply.accepted);
    const seqs = sent.filter(({ op }) => accepted.has(op.id)).map(({ seq }) => seq);
    statements.push(sql(`UPDATE ops SET synced = 1 WHERE seq ${listed("?")}`, JSON.stringify(seqs)));
  }
  for (const { id: op, code, text } of reply.rejected) {
    const reject = `UPDATE ops SET rejection = ?3 WHERE trial = ${KEY} AND id = ?2 AND rejection IS NULL`;
    statements.push(sql(reject, id, op, JSON.stringify({ code, text })));
  }
  if (ops.length) statements.push(sql(ADD_PULLED, id, opRows(ops), 1), touch(id, at));
  return [
    ...statements,
    sql(`DELETE FROM backlog WHERE trial = ${KEY}`, id),
    sql(RECOUNT, id),
    sql(
      `UPDATE trial_photos SET synced = sha256 ${listed("?2")} WHERE trial = ${KEY}`,
      id,
      JSON.stringify(state.photos),
    ),
    sql(
      "UPDATE trials SET cursor = ?2, stamp = ?3, open = ?4, board = ?5 WHERE id = ?1",
      id,
      reply.cursor,
      reply.more ? null : state.stamp,
      Number(state.open),
      JSON.stringify(state.board),
    ),
  ];
}

export const PARTS = ["open", "closed", "layouts", "instruments", "engine"] as const;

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
    return keep(keptAs(name, person), "items" in part ? part.items : stampsOf(part), part.tag);
  });
  const mine = mirror.carried.peek().filter(({ members }) => members.includes(person));
  const carried = new Set(mine.map(({ id }) => id));
  const added = Object.entries(overview.open?.trials ?? {}).filter(([id]) => !carried.has(id));
  return [...kept, ...added.flatMap(([id, [standard]]) => carry(id, standard, person, at))];
}

function stampsOf(heads: Schema["Heads"]): Stamps {
  return Object.fromEntries(Object.entries(heads.trials).map(([id, [, stamp]]) => [id, stamp]));
}
