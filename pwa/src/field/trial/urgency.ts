/** Which of a trial's gaps matter before the crew drives off. */
import type { Section } from "../../layout/types.ts";
import type { Progress } from "./progress.ts";
import type { Recorder } from "./recorder.ts";
import { awaitsOven } from "./tins.ts";

/** A section needs the field if it describes the site, or if one of its tables is sampled over the ground. */
const needsField = ({ scope, tables }: Section): boolean =>
  scope === "site" || tables.some(({ plan }) => plan && ["passes", "diagonal", "strips"].includes(plan.kind));

/** By this device's calendar. */
function workedToday(recorder: Recorder, { sheet: { once, rows } }: Progress): boolean {
  const midnight = new Date().setHours(0, 0, 0, 0);
  return [once, ...rows].some((row) =>
    [...row.texts.keys()].some((key) =>
      recorder.cell(row.start + key)?.live.some((op) => Date.parse(op.at) >= midnight),
    ),
  );
}

/** Of the tables with gaps: those worked on today, the others that need this field, and the rest. */
export function byUrgency(
  recorder: Recorder,
  all: Progress[],
): Record<"today" | "here" | "later", Progress[]> {
  const found = { today: [] as Progress[], here: [] as Progress[], later: [] as Progress[] };
  for (const each of all.filter(({ missing }) => missing.length)) {
    if (each.missing.every(awaitsOven)) found.later.push(each);
    else if (workedToday(recorder, each)) found.today.push(each);
    else found[needsField(each.section) ? "here" : "later"].push(each);
  }
  return found;
}
