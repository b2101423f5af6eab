import { isoDate } from "../layout/values.ts";

/** A date on this device's calendar, as it is stored. */
export function today(daysAgo = 0): string {
  const date = new Date();
  date.setDate(date.getDate() - daysAgo);
  return isoDate(date.getFullYear(), date.getMonth() + 1, date.getDate());
}
