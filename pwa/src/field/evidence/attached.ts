import type { Readings, Table } from "../../layout/types.ts";

export type Kind = "photo" | "note" | "instrument";

/** How the paths of a table's evidence of one kind begin. */
export const folder = (scope: string, kind: Kind, table: Table): string => `${scope}/${kind}/${table.id}/`;

/** The readings whose paths begin with `start`, in the order of their paths. */
export function under(readings: Readings, start: string): [path: string, value: string][] {
  const found: [string, string][] = [];
  readings.forEach((value, path) => path.startsWith(start) && found.push([path, value]));
  return found.sort(([a], [b]) => (a < b ? -1 : 1));
}
