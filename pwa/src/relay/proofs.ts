/**
 * One signature covers the root of a hash tree over all the ops that their author hands on. Each op then keeps
 * a proof of its own: the signature, its place and its branch. tianjian/sync/proofs.py checks that.
 */
import { ed25519 } from "@noble/curves/ed25519.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { joined, written } from "../database/ids.ts";
import type { Op } from "../database/types.ts";

const NODE_DIGITS = 32;
const PROOF = /^([0-9a-f]{136})\.([0-9]{1,6})\.((?:[0-9a-f]{32}){0,20})$/;

/** The nodes of one level that are known, by their place. */
type Level = Map<number, string>;

/** What ops under one signature share. `nodes` are those that cannot be computed from the ops themselves. */
export interface Tree {
  signature: string;
  depth: number;
  nodes: string[];
}

export interface Proof {
  signature: string;
  place: number;
  branch: string[];
}

export function node(bytes: Uint8Array): string {
  return bytesToHex(sha256(bytes)).slice(0, NODE_DIGITS);
}

export function leaf(op: Op): string {
  return node(utf8ToBytes(`\0${written(op.id, op)}`));
}

function parent(place: number, own: string, beside: string): string {
  return node(hexToBytes(place & 1 ? `01${beside}${own}` : `01${own}${beside}`));
}

/** Every level from the leaves to the root. `beside` gives a node that the level lacks. */
function grow(leaves: Level, depth: number, beside: (height: number, place: number) => string): Level[] {
  const levels = [new Map(leaves)];
  for (let height = 0; height < depth; height++) {
    const [level, above] = [levels[height]!, new Map() as Level];
    for (const [place, own] of level) {
      if (above.has(place >> 1)) continue;
      if (!level.has(place ^ 1)) level.set(place ^ 1, beside(height, place ^ 1));
      above.set(place >> 1, parent(place, own, level.get(place ^ 1)!));
    }
    levels.push(above);
  }
  return levels;
}

function proofAt(levels: Level[], signature: string, place: number): string {
  const branch = levels.slice(0, -1).map((level, height) => level.get((place >> height) ^ 1));
  return `${signature}.${place}.${branch.join("")}`;
}

/**
 * A proof for each of one author's ops. The key is the one that tianjian/api/accounts/links.py derives from a
 * token, so the server has had its public half since the sign-in, and nothing of the token can be learnt from it.
 */
export function sign(trial: string, ops: readonly Op[], token: string): string[] {
  const depth = Math.ceil(Math.log2(ops.length));
  const levels = grow(new Map(ops.map(leaf).entries()), depth, () => "0".repeat(NODE_DIGITS));
  const key = sha256(utf8ToBytes(`link ${token}`));
  const message = utf8ToBytes(joined("tianjian ops 1", trial, levels[depth]!.get(0)!));
  const signature =
    bytesToHex(ed25519.getPublicKey(key).subarray(0, 4)) + bytesToHex(ed25519.sign(message, key));
  return ops.map((_, place) => proofAt(levels, signature, place));
}

/** Null for a server's seal, or for none. */
export function readProof(text: string): Proof | null {
  const parts = PROOF.exec(text);
  if (!parts) return null;
  const [place, branch] = [Number(parts[2]), parts[3]!.match(/.{32}/g) ?? []];
  return place < 2 ** branch.length ? { signature: parts[1]!, place, branch } : null;
}

/**
 * Gives a function that names the tree which an op's proof leads to. The signature alone will not do:
 * a forged op that borrows it must not spoil the proofs of the true ones when they are handed on.
 */
export function treeNamer(): (op: Op, proof: Proof) => string {
  const parents = new Map<string, string>();
  return (op, { signature, place, branch }) => {
    const root = branch.reduce((own, beside, height) => {
      const pair = (place >> height) & 1 ? beside + own : own + beside;
      if (!parents.has(pair)) parents.set(pair, parent(place >> height, own, beside));
      return parents.get(pair)!;
    }, leaf(op));
    return `${signature}.${root}`;
  };
}

/** What `spread` needs to give these proofs of one tree back, for the same ops in the same order. */
export function gather(proved: readonly (readonly [Op, Proof])[]): Tree {
  const { signature, branch } = proved[0]![1];
  const known = branch.map(
    (_, height) => new Map(proved.map(([, each]) => [(each.place >> height) ^ 1, each.branch[height]!])),
  );
  const nodes: string[] = [];
  grow(new Map(proved.map(([op, { place }]) => [place, leaf(op)])), branch.length, (height, place) => {
    nodes.push(known[height]!.get(place)!);
    return nodes.at(-1)!;
  });
  return { signature, depth: branch.length, nodes };
}

export function spread(
  { signature, depth, nodes }: Tree,
  placed: readonly (readonly [Op, number])[],
): string[] {
  let next = 0;
  const levels = grow(new Map(placed.map(([op, place]) => [place, leaf(op)])), depth, () => nodes[next++]!);
  return placed.map(([, place]) => proofAt(levels, signature, place));
}
