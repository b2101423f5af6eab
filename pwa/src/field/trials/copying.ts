import { cellPath, tables } from "../../layout/cells.ts";
import type { Layout, Readings } from "../../layout/types.ts";

export const RETEST_OF = "setup/retest_of";

/** What belongs to one occasion: how its sample was drawn, and which report it retests. */
const OWN = ["sampling", "setup/drawn", RETEST_OF];
/** Of the optional tables only the client's details carry over. Agreed limits would change a verdict unseen. */
const CLIENT = ["setup/commission/address", "setup/commission/contact"];

/** The part of a trial's set-up that a new trial takes over. */
export function copied(layout: Layout, readings: Readings): Map<string, string> {
  const paths = tables(layout)
    .filter(({ id, scope, optional }) => scope === "setup" && !optional && !OWN.includes(id))
    .flatMap((table) => table.once.map(({ key }) => cellPath(table, "setup", [], key)));
  const wanted = [...paths, ...CLIENT].filter((path) => readings.has(path) && !OWN.includes(path));
  return new Map(wanted.map((path) => [path, readings.get(path)!]));
}
