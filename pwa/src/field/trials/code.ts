/**
 * Trial codes, by which two offline phones record in one trial. A code is twelve random digits and four
 * that check them and tell the standard. The trial's id follows from it, so neither phone needs the server.
 */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { narrow } from "../../layout/values.ts";

export const CODE_DIGITS = 16;

export interface Coded {
  id: string;
  standard: string;
  code: string;
}

function derive(standard: string, digits: string): Coded {
  const hash = bytesToHex(sha256(utf8ToBytes(`tianjian trial code 1:${standard}:${digits}`)));
  const check = String(parseInt(hash.slice(-8), 16) % 10_000).padStart(4, "0");
  // A version 8 UUID, whose bits are the application's own.
  const parts = [digits.slice(0, 8), digits.slice(8), `8${hash.slice(0, 3)}`, `8${hash.slice(3, 6)}`];
  return { id: [...parts, hash.slice(6, 18)].join("-"), standard, code: digits + check };
}

export const digitsOf = (typed: string): string => narrow(typed).replace(/[^0-9]/g, "");

export const spaced = (code: string): string => code.replace(/(.{4})(?=.)/g, "$1 ");

/** The trial that a typed code names. Null if it was mistyped, or is of none of these standards. */
export function decode(typed: string, standards: readonly string[]): Coded | null {
  const code = digitsOf(typed);
  const found = standards.map((each) => derive(each, code.slice(0, 12))).filter((each) => each.code === code);
  return code.length === CODE_DIGITS && found.length === 1 ? found[0]! : null;
}

export function newCode(standard: string, standards: readonly string[]): Coded {
  const digits = [...crypto.getRandomValues(new Uint32Array(12))].map((each) => each % 10).join("");
  return (
    decode(derive(standard, digits).code, [...new Set([standard, ...standards])]) ??
    newCode(standard, standards)
  );
}

/** Null for a trial that was not begun in the app. */
export function codeOf(id: string, standard: string): string | null {
  const coded = derive(standard, id.replaceAll("-", "").slice(0, 12));
  return coded.id === id ? coded.code : null;
}
