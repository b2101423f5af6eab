/** What an instrument that sends its reading can fill, and how this browser can reach one. */
import type { Table } from "../../layout/types.ts";

/** For each unit that an instrument can fill, its quantity and its power of ten. */
export const UNITS: Record<string, [quantity: string, power: number]> = {
  mg: ["mass", -3],
  g: ["mass", 0],
  kg: ["mass", 3],
  "dB(A)": ["sound", 0],
};

export const WAYS = (["bluetooth", "serial"] as const).filter((way) => way in navigator);

export const canLink = ({ once, fields }: Table): boolean =>
  WAYS.length > 0 && [...once, ...fields].some(({ unit }) => unit in UNITS);
