/**
 * An op's id is made from its author and content, so that no altered copy fits it, and a QR code need carry
 * only its first eight digits. tianjian/sync/copies.py is the twin.
 */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Op } from "./types.ts";

type Content = Omit<Op, "id">;

export const SALT_DIGITS = 8;

/** No stored text holds NUL, so no two lists of fields give the same text. */
export function joined(...fields: (string | null)[]): string {
  return fields.map((field) => (field === null ? "" : `=${field}`)).join("\0");
}

/** All that an author vouches for in an op, after its id or a part of that. */
export function written(first: string, { path, value, replaces, at, reason, author }: Content): string {
  return joined(first, path, value, replaces.join(" "), at, reason, author);
}

export function fittingId(salt: string, op: Content): string {
  const digest = bytesToHex(sha256(utf8ToBytes(written(salt, op))));
  return `${salt}-${digest.slice(0, 4)}-8${digest.slice(4, 7)}-8${digest.slice(7, 10)}-${digest.slice(10, 22)}`;
}

/** False for an altered copy, and for any op that the server or an app before 0.3.0 made. */
export function fits(op: Op): boolean {
  return op.id === fittingId(op.id.slice(0, SALT_DIGITS), op);
}
