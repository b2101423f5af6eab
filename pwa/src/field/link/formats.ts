/**
 * What each instrument sends. The layouts come from public source code and notes; no real device was tried.
 * Bytes are held as text, one character each.
 */
import { both } from "../../layout/text.ts";
import type { Text } from "../../layout/types.ts";

/** A reading, or why the frame holds none that can be used. */
export type Frame = { value: string; unit: string; mode?: string } | { not: "steady" | "valid" | "live" };

export interface Format {
  name: Text;
  /** For the raw record. */
  short: string;
  quantity: string;
  /** Matches one whole frame in the stream. */
  frame: RegExp;
  /** Null for a frame that is damaged, or is not of this format. */
  parse(frame: string): Frame | null;
  /** What to send for each reading. */
  ask?: string;
  /** It may send only when its PRINT key is pressed, so that silence does not mean a stale value. */
  prints?: boolean;
  /** It sends neither a unit nor a mark of stability. */
  bare?: boolean;
}

const LINE = /[^\r\n]*[\r\n]/;
const codes = (text: string) => [...text].map((letter) => letter.charCodeAt(0));

function reading(sign: string, digits: string, unit: string): Frame {
  const value = digits.trim().replace(/^0+(?=[0-9])/, "");
  if (!/^[0-9]+(\.[0-9]+)?$/.test(value)) return { not: "valid" };
  return { value: (sign === "-" && /[1-9]/.test(value) ? "-" : "") + value, unit: unit.trim() };
}

function ut353(frame: string): Frame | null {
  const bytes = codes(frame);
  if (bytes.slice(0, 17).reduce((a, b) => a + b) !== bytes[17]! * 256 + bytes[18]!) return null;
  // A held least or greatest would be offered again for every cell.
  if (bytes[16]! & 0x0c) return { not: "live" };
  const [, digits, unit] = /^ *([0-9.]+) *(dB[A-Z])$/.exec(frame.slice(5, 14)) ?? [];
  if (!digits) return { not: "valid" };
  const mode = { 0x33: "S", 0x34: "F" }[bytes[15]!];
  return { ...reading("", digits, unit === "dBA" ? "dB(A)" : unit!), mode };
}

function and(frame: string): Frame | null {
  if (frame.startsWith("OL,")) return { not: "valid" };
  const [, header, sign, digits, unit] = /^([A-Z]{2}),([+-])([0-9. ]{8})(.{3})[\r\n]$/.exec(frame) ?? [];
  if (!header) return null;
  return header === "ST" ? reading(sign!, digits!, unit!) : { not: header === "US" ? "steady" : "valid" };
}

function sics(frame: string): Frame | null {
  if (/^(S [I+-]|E[STL])\s*$/.test(frame)) return { not: "valid" };
  const [, state, sign, digits, unit] = /^S ([SD]) +(-?) *([0-9.]+) +(\S+)\s*$/.exec(frame) ?? [];
  if (!state) return null;
  return state === "S" ? reading(sign!, digits!, unit!) : { not: "steady" };
}

function sbi(frame: string): Frame | null {
  const [, prefix, sign, digits, unit] = /^(.{6})?([+ -])(.{9}) (.{3})[\r\n]$/.exec(frame) ?? [];
  if (!sign) return null;
  // Other prefixes are for a tare, a status or a sum.
  if (prefix && !/^(N|G#?)? *$/.test(prefix)) return { not: "valid" };
  const found = reading(sign, digits!, unit!);
  return "unit" in found && !found.unit ? { not: "steady" } : found;
}

function xk3190(frame: string): Frame | null {
  const sum = codes(frame.slice(1, 9)).reduce((a, b) => a ^ b);
  if (sum !== Number(`0x${frame.slice(9, 11)}`)) return null;
  const point = 8 - Number(frame[8]);
  return reading(frame[1]!, `${frame.slice(2, point)}.${frame.slice(point, 8)}`.replace(/\.$/, ""), "");
}

export const FORMATS = {
  ut353: {
    name: both("优利德 UT353 BT 声级计", "UNI-T UT353 BT sound meter"),
    short: "UT353 BT",
    quantity: "sound",
    // oxlint-disable-next-line no-control-regex
    frame: /\xaa\xbb\x10[^]{16}/,
    parse: ut353,
    ask: "\x5e",
  },
  and: {
    name: both("A&D 天平", "A&D balance"),
    short: "A&D",
    quantity: "mass",
    frame: LINE,
    parse: and,
    prints: true,
  },
  sics: {
    name: both("梅特勒天平（MT-SICS）", "Mettler balance (MT-SICS)"),
    short: "MT-SICS",
    quantity: "mass",
    frame: LINE,
    parse: sics,
    ask: "SI\r\n",
  },
  sbi: {
    name: both("赛多利斯天平（SBI）", "Sartorius balance (SBI)"),
    short: "SBI",
    quantity: "mass",
    frame: LINE,
    parse: sbi,
    ask: "\x1bP\r\n",
  },
  xk3190: {
    name: both("耀华 XK3190-A9 台秤", "Yaohua XK3190-A9 platform scale"),
    short: "XK3190-A9",
    quantity: "mass",
    // oxlint-disable-next-line no-control-regex
    frame: /\x02[+-][0-9]{6}[0-5][0-9A-F]{2}\x03/,
    parse: xk3190,
    bare: true,
  },
} satisfies Record<string, Format>;

const LONGEST_FRAME = 64;

/** Takes the bytes as they come, in packets that may split or join frames, and gives the frames completed. */
export function decoder({ frame, parse }: Format): (packet: Uint8Array) => Frame[] {
  let rest = "";
  return (packet) => {
    const found: Frame[] = [];
    for (const byte of packet) {
      rest = rest.slice(-LONGEST_FRAME) + String.fromCharCode(byte);
      const whole = frame.exec(rest);
      if (!whole) continue;
      const parsed = parse(whole[0]);
      // A damaged frame may hold the start of a sound one.
      rest = parsed ? "" : rest.slice(whole.index + 1);
      if (parsed) found.push(parsed);
      else if (frame === LINE) rest = "";
    }
    return found;
  };
}
