/** Calibration periods. Days are ISO dates, which sort as text. */

export interface Period {
  start: string;
  end: string;
}

const DAY_MS = 86_400_000;
const SOON_DAYS = 30;

function shifted(day: string, days: number): string {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** The last day of a year that begins on `start`: the usual period. */
export function yearFrom(start: string): string {
  const date = new Date(start);
  date.setUTCFullYear(date.getUTCFullYear() + 1);
  return shifted(date.toISOString(), -1);
}

export type Standing = { state: "valid" | "soon" | "lapsed"; until: string } | { state: "none" };

/** Periods that follow on without a gap count as one. */
export function standing(periods: readonly Period[], day: string): Standing {
  let until = "";
  for (const { start, end } of [...periods].sort((a, b) => a.start.localeCompare(b.start))) {
    const follows = until >= day && shifted(start, -1) <= until;
    if ((start <= day || follows) && end > until) until = end;
  }
  if (!until) return { state: "none" };
  return { state: until < day ? "lapsed" : until <= shifted(day, SOON_DAYS) ? "soon" : "valid", until };
}
