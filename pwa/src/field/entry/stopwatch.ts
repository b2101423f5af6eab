/** A stopwatch is two numbers on the device's clock, so it runs on while the page is closed. */
import { rounded } from "../../layout/exact.ts";
import type { Timing } from "../scratch.ts";

const UNITS: Record<string, [ms: bigint, places: number]> = {
  s: [1000n, 1],
  min: [60_000n, 1],
  h: [3_600_000n, 2],
};

export function elapsed({ banked, since }: Timing, now: number): number {
  return banked + (since === null ? 0 : Math.max(0, now - since));
}

export function inUnit(ms: number, unit: string): string {
  const [length, places] = UNITS[unit] ?? UNITS.s!;
  return rounded([BigInt(Math.round(ms)), length], places);
}

/** `1:05.3`, or `2:01:05` from an hour on. */
export function dial(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const two = (part: number) => String(Math.floor(part) % 60).padStart(2, "0");
  if (seconds >= 3600) return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
  return `${Math.floor(seconds / 60)}:${two(seconds)}.${Math.floor(ms / 100) % 10}`;
}
