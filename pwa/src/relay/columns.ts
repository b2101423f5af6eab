/** Ops with their proofs as columns, which compress far better than rows. */
import { fits, fittingId, SALT_DIGITS } from "../database/ids.ts";
import { checkEdit, LIMITS } from "../database/recording.ts";
import type { Op } from "../database/types.ts";
import { gather, readProof, spread, treeNamer, type Proof, type Tree } from "./proofs.ts";

/** The proof is its author's signature or the server's seal, and empty if there is neither. */
export type ProvedOp = Op & { proof: string };

export interface Columns {
  groups: { author: string; tree?: Tree }[];
  group: number[];
  /** Only the salt, of one that fits its op. */
  id: string[];
  path: string[];
  value: (string | null)[];
  replaces: string[][];
  /** Milliseconds since the last such number, where that gives the same text back. */
  at: (number | string)[];
  reason: (string | null)[];
  /** In a tree, how far the op's place lies beyond that of the group's last op. */
  proof: (number | string)[];
}

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export const isId = (id: unknown): boolean => typeof id === "string" && UUID.test(id);

export const isText = (text: unknown, most: number): boolean =>
  typeof text === "string" && text.length <= most && !/[\0\p{Surrogate}]/u.test(text);

export function toColumns(ops: readonly ProvedOp[]): Columns {
  const nameOfTree = treeNamer();
  const groups = new Map<string, { index: number; author: string; proved: [Op, Proof][] }>();
  const [group, proof]: [number[], Columns["proof"]] = [[], []];
  for (const op of ops) {
    const read = readProof(op.proof);
    const name = `${read ? nameOfTree(op, read) : ""} ${op.author}`;
    if (!groups.has(name)) groups.set(name, { index: groups.size, author: op.author, proved: [] });
    const { index, proved } = groups.get(name)!;
    group.push(index);
    proof.push(read ? read.place - (proved.at(-1)?.[1].place ?? 0) : op.proof);
    if (read) proved.push([op, read]);
  }
  let last = 0;
  return {
    groups: [...groups.values()].map(({ author, proved }) => {
      return { author, tree: proved.length ? gather(proved) : undefined };
    }),
    group,
    id: ops.map((op) => (fits(op) ? op.id.slice(0, SALT_DIGITS) : op.id)),
    path: ops.map((op) => op.path),
    value: ops.map((op) => op.value),
    replaces: ops.map((op) => op.replaces),
    at: ops.map(({ at }) => {
      const time = new Date(at);
      if (time.toJSON() !== at) return at;
      const since = time.getTime() - last;
      last = time.getTime();
      return since;
    }),
    reason: ops.map((op) => op.reason),
    proof,
  };
}

/** Throws, with any kind of error, unless every op is one that the device can store. */
export function fromColumns(columns: Columns): ProvedOp[] {
  const placed = columns.groups.map(() => [] as [ProvedOp, number][]);
  let last = 0;
  const ops = columns.id.map((id, row) => {
    const [group, at, proof] = [columns.group[row]!, columns.at[row]!, columns.proof[row]!];
    const op: ProvedOp = {
      id,
      path: columns.path[row]!,
      value: columns.value[row] as string | null,
      replaces: columns.replaces[row]!,
      at: typeof at === "number" ? new Date((last += at)).toISOString() : at,
      reason: columns.reason[row] as string | null,
      author: columns.groups[group]!.author,
      proof: typeof proof === "number" ? "" : proof,
    };
    if (id.length === SALT_DIGITS) op.id = fittingId(id, op);
    if (typeof proof === "number") placed[group]!.push([op, (placed[group]!.at(-1)?.[1] ?? 0) + proof]);
    return checked(op);
  });
  for (const [group, members] of placed.entries()) {
    if (!members.length) continue;
    const tree = columns.groups[group]!.tree!;
    if (!(tree.depth <= 20 && isText(tree.signature, 136))) throw new RangeError("no such tree");
    for (const [index, proof] of spread(tree, members).entries()) {
      if (!readProof(proof)) throw new RangeError("no such proof");
      members[index]![0].proof = proof;
    }
  }
  return ops;
}

function checked(op: ProvedOp): ProvedOp {
  const sound =
    isId(op.id) &&
    typeof op.path === "string" &&
    [op.value, op.reason].every((text) => text === null || typeof text === "string") &&
    op.replaces.length <= LIMITS.replaces &&
    op.replaces.every((id) => isId(id) && id !== op.id) &&
    isText(op.at, 40) &&
    isText(op.author, 200) &&
    op.author !== "" &&
    isText(op.proof, 4000);
  if (!sound) throw new TypeError("not an op");
  checkEdit({ ...op, reason: op.reason ?? undefined });
  return op;
}
