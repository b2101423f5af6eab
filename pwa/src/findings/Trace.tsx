/** How a finding came about: the comparison, what it waits for, the working, and the readings. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { answer } from "../engine/provisional.ts";
import { say, t } from "../i18n.ts";
import { describe, locate } from "../layout/cells.ts";
import type { Layout } from "../layout/types.ts";
import { show } from "../layout/values.ts";
import { Icon, LinkButton } from "../ui/index.ts";
import { homeOf, type Outcome } from "./outcomes.ts";
import { Figures, limitOf, type Link, StateBadge } from "./parts.tsx";

interface Props {
  layout: Layout;
  outcome: Outcome;
  /** Left out on the table's own screen. */
  link?: Link;
}

function Pairs({ pairs }: { pairs: string[][] }) {
  if (!pairs.length) return null;
  return (
    <dl class="findings-working">
      {pairs.map(([label, value], at) => (
        <div key={at}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Its content is drawn only while it is open: a trial has thousands of lines of trace. */
export function Fold(props: {
  summary: ComponentChildren;
  name?: string;
  children: () => ComponentChildren;
}) {
  const [open, setOpen] = useState(false);
  return (
    <details class="findings-fold" data-name={props.name} onToggle={(e) => setOpen(e.currentTarget.open)}>
      <summary>
        {props.summary}
        <Icon name="next" />
      </summary>
      {open && <div class="stack">{props.children()}</div>}
    </details>
  );
}

export function Trace({ layout, outcome, link }: Props) {
  const { clause, comparison, margin, steps, problems, readings, assumptions } = outcome.finding;
  const judged = limitOf(outcome) !== "";
  const assumed = answer.value!.evaluation.assumptions.filter(({ id }) => assumptions.includes(id));
  const pairs = [
    [t("条款", "Clause"), clause],
    ...steps.map(({ label, formula }) => [say(label), formula]),
    ...(judged
      ? [
          [t("比较", "Comparison"), comparison],
          [t("余量", "Margin"), margin ?? ""],
        ]
      : []),
    ...assumed.map(({ title, followed }) => [say(title), say(followed)]),
  ].filter(([, value]) => value);
  const taken = Object.entries(readings);
  const named = ([path, value]: [string, string]) => {
    const cell = locate(layout, path);
    return cell ? [say(describe(cell)), `${say(show(cell.field, value))} ${cell.field.unit}`] : [path, value];
  };
  const to = link?.(homeOf(layout, outcome) ?? "");
  return (
    <>
      {problems.map(({ id, message }) => (
        <p key={id} class="findings-problem small tone-warn">
          {say(message)}
        </p>
      ))}
      <Pairs pairs={pairs} />
      {taken.length > 0 && (
        <Fold
          summary={
            <span class="grow">{t(`用到的读数（${taken.length}）`, `Readings used: ${taken.length}`)}</span>
          }
        >
          {() => <Pairs pairs={taken.map(named)} />}
        </Fold>
      )}
      {to && <LinkButton href={to}>{t("打开记录表", "Open the table")}</LinkButton>}
    </>
  );
}

export function Heading({ name, outcome }: { name: string; outcome: Outcome }) {
  return (
    <span class="grow findings-heading">
      <span>{name}</span>
      <StateBadge state={outcome.state} />
      <Figures outcome={outcome} />
    </span>
  );
}

/** A requirement in two lines, which open into its trace. */
export function Traced(props: Props) {
  const { finding, scope } = props.outcome;
  return (
    <Fold
      name={`${scope}/${finding.key}`}
      summary={<Heading name={say(finding.name)} outcome={props.outcome} />}
    >
      {() => <Trace {...props} />}
    </Fold>
  );
}
