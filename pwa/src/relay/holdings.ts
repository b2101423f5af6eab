/**
 * What a phone holds of a trial, in a few bytes: each author's ops in order of time, cut into runs, with a
 * digest of each run. Another phone cuts its own at the same times, and sends the runs that differ.
 * A wrong clock only makes a run be sent again.
 */
import { utf8ToBytes } from "@noble/hashes/utils.js";
import type { Op } from "../database/types.ts";
import { leaf, node } from "./proofs.ts";

const RUN = 64;
const DIGITS = 12;

export type Run = [author: string, until: string, ops: number, digest: string];

export interface Holdings {
  runs: Run[];
  /** The start of each photo's digest. */
  photos: string[];
}

export const NOTHING: Holdings = { runs: [], photos: [] };

export const shortDigest = (digest: string): string => digest.slice(0, DIGITS);

const digestOf = (ops: readonly Op[]) => shortDigest(node(utf8ToBytes(ops.map(leaf).sort().join(""))));

/** Each author's ops, the latest first. */
function stacks<T extends Op>(ops: readonly T[]): Map<string, T[]> {
  const all = new Map<string, T[]>(ops.map((op) => [op.author, []]));
  for (const op of ops) all.get(op.author)!.push(op);
  for (const stack of all.values()) stack.sort((a, b) => (a.at < b.at ? 1 : a.at > b.at ? -1 : 0));
  return all;
}

function takeUntil<T extends Op>(stack: T[], until: string): T[] {
  const run: T[] = [];
  while (stack.length && stack.at(-1)!.at <= until) run.push(stack.pop()!);
  return run;
}

export function runsOf(ops: readonly Op[]): Run[] {
  const runs: Run[] = [];
  for (const [author, stack] of stacks(ops)) {
    while (stack.length) {
      const { at } = stack[Math.max(stack.length - RUN, 0)]!;
      const run = takeUntil(stack, at);
      runs.push([author, at, run.length, digestOf(run)]);
    }
  }
  return runs;
}

/** Those of the ops that the other phone may lack, and how many of its own are surely not among them. */
export function compare<T extends Op>(
  ops: readonly T[],
  theirs: readonly Run[],
): { wanted: T[]; missing: number } {
  const [mine, held] = [stacks(ops), new Set<T>()];
  let missing = 0;
  for (const [author, until, count, digest] of theirs) {
    const run = takeUntil(mine.get(author) ?? [], until);
    missing += Math.max(count - run.length, 0);
    if (run.length === count && digestOf(run) === digest) for (const op of run) held.add(op);
  }
  return { wanted: ops.filter((op) => !held.has(op)), missing };
}
