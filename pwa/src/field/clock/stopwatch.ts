/** A clock is a few moments of the device's time, so it runs on while the page is closed. */
import { rounded } from "../../layout/exact.ts";

export interface Stopwatch {
  /** Milliseconds run before the last pause. */
  banked: number;
  /** When it was last started, or null while it is paused. */
  since: number | null;
}

/** From `at` on, the time goes to the field `key`, or with null, to none. */
export interface Lap {
  key: string | null;
  at: number;
  /** The cells of the fault's row that this change began, with what they were given. */
  wrote?: [path: string, value: string][];
}

/** A time study: one clock for a row's classes of time. `undone` is the change that was last taken back. */
export interface Study {
  laps: Lap[];
  undone?: Lap;
}

export type Clock = Stopwatch | Study;

const UNITS: Record<string, [ms: bigint, places: number]> = {
  s: [1000n, 1],
  min: [60_000n, 1],
  h: [3_600_000n, 2],
};

export const isStudy = (clock: Clock | undefined): clock is Study => !!clock && "laps" in clock;

export const lastLap = ({ laps }: Study): Lap => laps[laps.length - 1]!;

export const isRunning = (clock: Clock): boolean =>
  (isStudy(clock) ? lastLap(clock).key : clock.since) !== null;

/** Milliseconds run, or in a study and with `key`, those of that class. */
export function elapsed(clock: Clock, now: number, key?: string): number {
  if (!isStudy(clock)) return clock.banked + (clock.since === null ? 0 : Math.max(0, now - clock.since));
  return clock.laps.reduce((sum, lap, at, laps) => {
    const counts = key ? lap.key === key : lap.key !== null;
    return counts ? sum + Math.max(0, (laps[at + 1]?.at ?? now) - lap.at) : sum;
  }, 0);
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
