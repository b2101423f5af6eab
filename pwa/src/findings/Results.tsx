/** Every item of a trial as this device sees it, and the counts by class. */
import type { ComponentChild } from "preact";
import { answer, behind } from "../engine/provisional.ts";
import { say, t } from "../i18n.ts";
import { natural, scopeName } from "../layout/cells.ts";
import type { Layout } from "../layout/types.ts";
import type { Schema } from "../schema.ts";
import { BarTitle, Notice } from "../ui/index.ts";
import { Reported } from "./OnTable.tsx";
import { gravest, type Item, outcomes, scopeOf, type Subject } from "./outcomes.ts";
import { type Link, NoAnswer, Provenance, StateBadge } from "./parts.tsx";
import { Fold, Heading, Trace, Traced } from "./Trace.tsx";

type Evaluation = Schema["Evaluation"];

interface Props {
  subject: Subject;
  link: Link;
}

function Classes({ evaluation: { classes, basis } }: { evaluation: Evaluation }) {
  const counted = Object.entries(classes).filter(([, { applicable }]) => applicable);
  if (basis === "results" || !counted.length) return null;
  const byNumber = basis === "lot" || counted.some(([, { ac }]) => ac);
  const titles = [t("类别", "Class"), t("初判不合格", "Failing"), t("待定", "Open"), t("项次", "In all")];
  return (
    <table class="table findings-classes" aria-label={t("各类项次（初判）", "Provisional counts by class")}>
      <thead>
        <tr>
          {[...titles, ...(byNumber ? ["Ac / Re"] : [])].map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {counted.map(([letter, { failed, undetermined, applicable, ac, re }]) => (
          <tr key={letter} data-class={letter}>
            <th scope="row">{letter}</th>
            <td class={failed ? "tone-bad" : undefined}>{failed}</td>
            <td>{undetermined}</td>
            <td>{applicable}</td>
            {byNumber && <td>{`${ac} / ${re}`}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function ItemLine({ item, name, layout, link }: { item: Item; name: string; layout: Layout; link: Link }) {
  const parts = outcomes.value.filter((each) => each.item === item);
  const only = parts.length === 1 ? parts[0]! : null;
  const summary = only ? (
    <Heading name={name} outcome={only} />
  ) : (
    <span class="grow findings-heading">
      <span>{name}</span>
      <StateBadge state={gravest(parts)} />
    </span>
  );
  return (
    <Fold name={`${scopeOf(item)}/${item.id}`} summary={summary}>
      {() =>
        only ? (
          <Trace layout={layout} outcome={only} link={link} />
        ) : (
          <div class="list">
            {parts.map((each) => (
              <Traced key={each.finding.key} layout={layout} outcome={each} link={link} />
            ))}
          </div>
        )
      }
    </Fold>
  );
}

function Scope({
  scope,
  evaluation,
  subject: { layout },
  link,
}: Props & { scope: string; evaluation: Evaluation }) {
  const here = (items: Item[]) => items.filter((item) => item.trace.length && scopeOf(item) === scope);
  const [items, others] = [here(evaluation.items), here(evaluation.unclassified)];
  const reported = [...new Set(Object.values(answer.value!.reported).flat())].filter((key) =>
    key.startsWith(`${scope}/`),
  );
  if (!items.length && !others.length && !reported.length) return null;
  const part = (title: string, content: ComponentChild[], shown = content.length) =>
    shown > 0 && (
      <>
        {title && <h3 class="muted small">{title}</h3>}
        <div class="list">{content}</div>
      </>
    );
  const line = (item: Item, name: string) => (
    <ItemLine key={item.id} item={item} name={name} layout={layout} link={link} />
  );
  return (
    <section class="stack" aria-label={say(scopeName(scope))}>
      <h2>{say(scopeName(scope))}</h2>
      {part(
        "",
        items.map((item) => line(item, `${item.id} ${say(item.name)}`)),
      )}
      {part(
        t("未分类的要求", "Requirements of no class"),
        others.map((item) => line(item, say(item.name))),
      )}
      {part(
        t("只报告、不判定的结果", "Reported, and not judged"),
        [<Reported key="all" keys={reported} />],
        reported.length,
      )}
    </section>
  );
}

function Everything(props: Props & { evaluation: Evaluation }) {
  const { evaluation } = props;
  const machines = [...new Set(evaluation.items.flatMap(({ machine }) => machine ?? []))].sort(natural);
  const general = [...evaluation.problems, ...evaluation.notices.filter(({ level }) => level === "warning")];
  return (
    <div class="stack" aria-busy={behind}>
      <Provenance trial={props.subject.trial} />
      {evaluation.basis === "results" && (
        <Notice tone="info">
          {t("按委托要求只报告结果，不作判定。", "The client asked for results, with no findings.")}
        </Notice>
      )}
      <Classes evaluation={evaluation} />
      {general.length > 0 && (
        <div class="list">
          <Fold
            name="general"
            summary={
              <span class="grow">
                {t(
                  `审核时会问到的事（${general.length}）`,
                  `What the review will ask about: ${general.length}`,
                )}
              </span>
            }
          >
            {() =>
              general.map(({ message }) => (
                <p key={message.en} class="findings-problem small tone-warn">
                  {say(message)}
                </p>
              ))
            }
          </Fold>
        </div>
      )}
      {[...machines, "life", "site"].map((scope) => (
        <Scope key={scope} scope={scope} {...props} />
      ))}
      <p class="muted small">
        {t("规则版本 ", "Rule version ")}
        {evaluation.rules}
      </p>
    </div>
  );
}

export function Results({ about, back, ...props }: Props & { about: string; back: string }) {
  const evaluation = answer.value?.evaluation;
  return (
    <main class="page narrow">
      <BarTitle title={t("结果（初判）", "Provisional results")} subtitle={about} back={back} />
      {evaluation && "classes" in evaluation ? (
        <Everything evaluation={evaluation} {...props} />
      ) : (
        <NoAnswer trial={props.subject.trial} />
      )}
    </main>
  );
}
