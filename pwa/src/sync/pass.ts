/**
 * One pass for one person: push their pending ops, and pull the trials whose stamp is not the server's.
 *
 * Three things overlap: a request is under way while the reply before it is committed and the ops after
 * it are read. Every reply is one transaction, so a pass that is cut off resumes from its last commit.
 */
import { keepNames, type Database } from "../database/database.ts";
import type { Carried, Mirror } from "../database/mirror.ts";
import type { Person, Problem } from "../database/types.ts";
import type { Schema } from "../schema.ts";
import {
  applyOverview,
  keptAs,
  PARTS,
  applyReply,
  outgoing,
  sameDatabase,
  type Outgoing,
  type Stamps,
} from "./ledger.ts";
import { strangeAnswer, type Server } from "./server.ts";

const TRIALS_PER_REQUEST = 100;

/** What the passes of one sync share. */
export interface Round {
  database: Database;
  server: Server;
  now(): string;
  pageSize: number;
  /** Trials that the server refused whole. Their ops stay pending, and the next sync tries again. */
  refused: Map<string, Problem>;
  moved(trial: string, sent: number, pulled: number, toPull: number): void;
}

/** The person's trials that have something to send, and those that have something to fetch. */
export function work(mirror: Mirror, person: string, refused: Round["refused"]) {
  const [open, closed] = (["open", "closed"] as const).map((part) =>
    mirror.kept<Stamps>(keptAs(part, person)).peek(),
  );
  const mine = mirror.carried
    .peek()
    .filter(({ id, members }) => members.includes(person) && !refused.has(id));
  return {
    ahead: mine.filter(({ backlog }) => Object.keys(backlog).some((sender) => [person, ""].includes(sender))),
    // A trial that the server does not list for this person is behind too: a restore may have lost it.
    behind: mine.filter(({ id, stamp }) => stamp === null || stamp !== (open?.[id] ?? closed?.[id])),
  };
}

export async function pass(round: Round, person: Person): Promise<void> {
  const { database, pageSize } = round;
  const { mirror } = database;
  const { instance } = mirror;
  const { ahead, behind } = work(mirror, person.name, round.refused);
  const pushing = new Map(ahead.slice(0, TRIALS_PER_REQUEST).map((trial) => [trial.key, trial]));
  const pulling = new Set(behind);
  const cursors = new Map([...ahead, ...behind].map(({ id, cursor }) => [id, cursor]));
  const tags: Record<string, string | null | undefined> = Object.fromEntries(
    PARTS.map((part) => [part, mirror.tag(keptAs(part, person.name))]),
  );
  const read = (after?: Outgoing) => outgoing(database, [...pushing.keys()], person.name, after, pageSize);

  let ops = await read();
  let committed = Promise.resolve(true);
  try {
    do {
      const next = ops.length === pageSize ? read(ops[ops.length - 1]) : Promise.resolve([]);
      next.catch(() => undefined);
      const entries = new Map<Carried, Outgoing[]>(
        [...pulling].slice(0, TRIALS_PER_REQUEST).map((t) => [t, []]),
      );
      for (const op of ops) {
        const trial = pushing.get(op.trial)!;
        (entries.get(trial) ?? entries.set(trial, []).get(trial)!).push(op);
      }
      const reply = await ask(round, person, entries, cursors, tags);
      if (!(await committed)) return;

      const statements = reply.people ? [keepNames(reply.people)] : [];
      for (const [index, [trial, sent]] of [...entries].entries()) {
        const answer = reply.trials[index]!;
        pulling.delete(trial);
        if (!answer.state) {
          round.refused.set(trial.id, answer.error!);
          pushing.delete(trial.key);
          continue;
        }
        statements.push(...applyReply(cursors.get(trial.id)!, sent, answer, answer.state, round.now()));
        cursors.set(trial.id, answer.cursor);
        if (answer.more) pulling.add(trial);
        round.moved(trial.id, sent.length, answer.ops.length, answer.state.left);
      }
      statements.push(...applyOverview(mirror, person.name, reply.overview!, round.now()));
      for (const part of PARTS) tags[part] = reply.overview![part]?.tag ?? tags[part];
      if (statements.length) committed = database.commit(() => [sameDatabase(instance), ...statements]);
      committed.catch(() => undefined);
      ops = (await next).filter(({ trial }) => pushing.has(trial));
    } while (ops.length || pulling.size);
  } finally {
    await committed;
  }
}

async function ask(
  { server, pageSize }: Round,
  person: Person,
  entries: Map<Carried, Outgoing[]>,
  cursors: Map<string, string | null>,
  overview: Record<string, string | null | undefined>,
): Promise<Schema["SyncReply"]> {
  const trials = [...entries].map(([{ id, standard }, sent]) => {
    return { id, standard, cursor: cursors.get(id), ops: sent.map(({ op }) => op) };
  });
  const reply = await server.post<Schema["SyncReply"]>(person, "sync", { trials, limit: pageSize, overview });
  const answersAll = trials.every(({ id, ops }, index) => {
    const answer = reply.trials?.[index];
    return answer?.id === id && answer.accepted.length + answer.rejected.length === ops.length;
  });
  if (!reply.overview || !answersAll) throw strangeAnswer();
  return reply;
}
