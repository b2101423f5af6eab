import { isoDate } from "../layout/values.ts";

/** The date of a moment on this device's calendar, as it is stored. */
export function dayOf(moment: number): string {
  const date = new Date(moment);
  return isoDate(date.getFullYear(), date.getMonth() + 1, date.getDate());
}

export const today = (daysAgo = 0): string => dayOf(new Date().setDate(new Date().getDate() - daysAgo));
