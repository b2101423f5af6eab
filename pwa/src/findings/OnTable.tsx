/** Findings on a table's own screen. */
import type { ReadonlySignal } from "@preact/signals";
import { useState } from "preact/hooks";
import { answer, behind, failure, hasFindings } from "../engine/provisional.ts";
import { say, t } from "../i18n.ts";
import type { Cell } from "../layout/cells.ts";
import type { Table } from "../layout/types.ts";
import { figuredFrom, ofTable, type Outcome, type Subject, withUnit } from "./outcomes.ts";
import { broken, limitOf, NoAnswer, Provenance, StateBadge, working } from "./parts.tsx";
import { Traced } from "./Trace.tsx";

const MOST_LINES = 2;

interface Props {
  subject: Subject;
  table: Table;
  scope: string;
}

function Line({ outcome }: { outcome: Outcome }) {
  const { finding, state } = outcome;
  const [result, limit] = [say(finding.result), limitOf(outcome)];
  // There is room for the unit once.
  const unit = ` ${answer.value!.evaluation.metrics[finding.metric!]?.unit}`;
  return (
    <p data-finding={finding.key} data-state={state}>
      <span class="findings-name">{say(finding.name)}</span>
      <strong>{limit.includes(unit) ? result.replace(unit, "") : result}</strong>
      <span class="findings-limit">{limit}</span>
      <StateBadge state={state} short />
    </p>
  );
}

interface StripProps extends Props {
  /** The cell that was just saved, and the one in hand: their findings come first, after those that fail. */
  cells: ReadonlySignal<Cell | null>[];
}

function Lines({ subject: { trial, layout }, table, scope, cells }: StripProps) {
  if (!answer.value)
    return <p class="muted">{hasFindings(trial) && !failure.value ? working() : broken()}</p>;
  const all = ofTable(layout, table, scope);
  if (!all.length)
    return <p class="muted">{t("本表没有要判定的指标。", "No limit applies to this table.")}</p>;
  const own = (cell: Cell | null) => (cell ? ofTable(layout, table, scope, cell.field.key) : []);
  const [saved = [], inHand = []] = all.length > MOST_LINES ? cells.map(({ value }) => own(value)) : [];
  const failing = all.filter(({ state }) => state === "fail");
  const first = [...saved, ...inHand].filter((each) => failing.includes(each));
  const shown = [...new Set([...first, ...saved.slice(0, 1), ...inHand, ...failing, ...all])].slice(
    0,
    MOST_LINES,
  );
  return all
    .filter((each) => shown.includes(each))
    .map((each) => <Line key={each.finding.key} outcome={each} />);
}

/** Always in view. Its height is settled before the first frame, so that nothing moves under a thumb. */
export function FindingsStrip(props: StripProps) {
  const { trial, layout } = props.subject;
  const [lines] = useState(() =>
    hasFindings(trial) ? Math.min(MOST_LINES, figuredFrom(layout, props.table).length) : 0,
  );
  if (!lines) return null;
  return (
    <section
      class="findings-strip"
      aria-label={t("初判", "Provisional findings")}
      aria-busy={behind}
      data-lines={lines}
    >
      <Lines {...props} />
    </section>
  );
}

export function Reported({ keys }: { keys: string[] }) {
  return keys.map((key) => {
    const metric = answer.value!.evaluation.metrics[key]!;
    return (
      <p key={key} class="findings-reported" data-metric={key}>
        <span class="grow">{say(metric.name)}</span>
        <strong>{withUnit(metric)}</strong>
      </p>
    );
  });
}

/** Beneath the table: every result that comes from it, with its trace. */
export function TableFindings({ subject: { trial, layout }, table, scope }: Props) {
  if (!hasFindings(trial)) return null;
  if (!answer.value)
    return failure.value && figuredFrom(layout, table).length ? <NoAnswer trial={trial} /> : null;
  const [all, reported] = [
    ofTable(layout, table, scope),
    answer.value.reported[`${scope}/${table.id}`] ?? [],
  ];
  if (!all.length && !reported.length) return null;
  return (
    <section
      class="stack findings-card"
      aria-label={t("本表的初判", "This table's findings")}
      aria-busy={behind}
    >
      <div class="list">
        {all.map((outcome) => (
          <Traced key={outcome.finding.key} layout={layout} outcome={outcome} />
        ))}
        <Reported keys={reported} />
      </div>
      <Provenance trial={trial} />
    </section>
  );
}
