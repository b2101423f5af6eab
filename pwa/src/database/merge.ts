/**
 * A cell as a pure function of the set of ops on its path: order, repetition and clocks change nothing.
 * tianjian/sync/merge.py is its twin, and both pass tests/sync/merge_vectors.json.
 */
import type { Cell, Op } from "./types.ts";

// No leading zeros, so that the serial number "007" is not "7".
const PLAIN_DECIMAL = /^-?(0|[1-9][0-9]*)(\.[0-9]+)?$/;

/** Equal for two values that are no conflict, such as "12.4" and "12.40". */
function meaning(value: string | null): string | null {
  if (value === null || !PLAIN_DECIMAL.test(value)) return value;
  const bare = value.includes(".") ? value.replace(/\.?0*$/, "") : value;
  return bare === "-0" ? "0" : bare;
}

/**
 * An op is gone only if a line of replacements leads to it from an op that nothing replaces.
 * So ops that replace each other in a ring all stay, as a conflict, and a path never loses every op.
 */
function liveOps(history: readonly Op[]): readonly Op[] {
  if (history.length === 1) return history;
  const remaining = new Map(history.map((op) => [op.id, op]));
  const replaced = new Set(history.flatMap((op) => op.replaces));
  const reached = history.filter((op) => !replaced.has(op.id));
  for (const { replaces } of reached) {
    for (const id of replaces) {
      const op = remaining.get(id);
      if (op && remaining.delete(id)) reached.push(op);
    }
  }
  return [...remaining.values()];
}

/** Among equal numbers, the one written with the most digits. */
function fuller(a: string | null, b: string | null): string | null {
  return a !== null && b !== null && (b.length > a.length || (b.length === a.length && b > a)) ? b : a;
}

function cellOf(history: readonly Op[]): Cell {
  const live = liveOps(history);
  const values = live.map((op) => op.value);
  const conflict = values.length > 1 && new Set(values.map(meaning)).size > 1;
  return { value: conflict ? null : values.reduce(fuller), conflict, live, history };
}

/** The cells with more ops in them. Cells that get none keep their identity. */
export function merge(cells: ReadonlyMap<string, Cell>, ops: readonly Op[]): Map<string, Cell> {
  const histories = new Map<string, Map<string, Op>>();
  for (const op of ops) {
    const history =
      histories.get(op.path) ?? new Map(cells.get(op.path)?.history.map((old) => [old.id, old]));
    histories.set(op.path, history.set(op.id, op));
  }
  const merged = new Map(cells);
  for (const [path, history] of histories) merged.set(path, cellOf([...history.values()]));
  return merged;
}

export function readingsOf(cells: ReadonlyMap<string, Cell>): Map<string, string> {
  const readings = new Map<string, string>();
  for (const [path, { value }] of cells) if (value !== null) readings.set(path, value);
  return readings;
}

export function conflictsOf(cells: ReadonlyMap<string, Cell>): string[] {
  const paths: string[] = [];
  for (const [path, { conflict }] of cells) if (conflict) paths.push(path);
  return paths.sort();
}
