/** How far each machine of a reliability run has got, against what the standard asks of each. */
import { say, t } from "../../i18n.ts";
import { natural, scopeName, scopes } from "../../layout/cells.ts";
import { compare, number, over, rounded, times, total } from "../../layout/exact.ts";
import type { Row, Sheet, TrialRecord } from "../../layout/record.ts";
import type { Study } from "../../layout/types.ts";
import { Icon } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";

export const machineOf = (row: Row | undefined): string | undefined =>
  row?.texts.get("unit")?.replace(/\.0+$/, "");

export function reached(record: TrialRecord, { rows }: Sheet, goal: Study["goals"][number], machine: string) {
  const { keys, only, per, divisor, least, unit } = goal;
  const own = rows.filter(
    (row) => machineOf(row) === machine && (!only || row.texts.get(only[0]) === only[1]),
  );
  const sum = total(
    own.flatMap((row) => keys.filter((key) => row.numbers.has(key)).map((key) => row.at(key))),
  );
  const by = times(number(divisor), number(per ? (record.get(per) ?? "0") : "1"));
  if (!by[0]) return { met: false, words: `? / ${least} ${unit}` };
  const [top, bottom] = over(sum, by);
  // Cut, not rounded: 299.96 h must not look like 300.
  const shown = rounded([(top * 10n) / bottom, 10n], 1);
  return { met: compare([top, bottom], number(least)) >= 0, words: `${shown} / ${least} ${unit}` };
}

export function Goals({ entry: { recorder, cursor, table } }: { entry: Entry }) {
  if (!table.study?.goals.length) return null;
  const [record, sheet, { goals }] = [recorder.record.value, cursor.sheet.value, table.study];
  const logged = sheet.rows.flatMap((row) => machineOf(row) ?? []);
  const planned = scopes("machine", record.readings).map((scope) => scope.slice(1));
  return (
    <ul class="list small" aria-label={t("各样机的累计", "Each machine so far")}>
      {[...new Set([...planned, ...logged])].sort(natural).map((machine) => (
        <li key={machine} class="list-row">
          <strong>{say(scopeName(`m${machine}`))}</strong>
          <span class="grow">
            {goals.map((goal, at) => {
              const { met, words } = reached(record, sheet, goal, machine);
              return (
                <span key={at} class="field-line">
                  {say(goal.label)} <strong>{words}</strong> {met && <Icon name="check" />}
                </span>
              );
            })}
          </span>
        </li>
      ))}
    </ul>
  );
}
