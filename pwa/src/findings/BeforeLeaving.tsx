/** What leads the leaving check: the results that fail or barely pass, while the machine is still at hand. */
import { computed } from "@preact/signals";
import { offered, switchedOn } from "../engine/keeping.ts";
import { answer, behind } from "../engine/provisional.ts";
import { say, t } from "../i18n.ts";
import { scopeName } from "../layout/cells.ts";
import { join } from "../layout/text.ts";
import { Icon } from "../ui/index.ts";
import { homeOf, type Outcome, outcomes, type Subject } from "./outcomes.ts";
import { type Link, NoAnswer, Provenance } from "./parts.tsx";
import { Heading } from "./Trace.tsx";

const toLookInto = (): Outcome[] =>
  ["fail", "near"].flatMap((state) => outcomes.value.filter((each) => each.state === state));

/** Changes whenever what lies beneath it moves. */
export const linesBeforeLeaving = computed(() => answer.value && toLookInto().length);

interface Props {
  subject: Subject;
  link: Link;
  /** The address of the results. */
  all: string;
}

export function BeforeLeaving({ subject: { trial, layout }, link, all }: Props) {
  if (!offered.value || !switchedOn.value || !trial.summary.value.open) return null;
  if (!answer.value) return <NoAnswer trial={trial} />;
  if (answer.value.evaluation.basis === "results") return null;
  const found = toLookInto();
  const title = t("初判不合格或接近指标", "Provisionally failing, or near the limit");
  const none = t(
    "初判：暂无不合格或接近指标的项目",
    "Provisionally, nothing fails or is near a limit so far",
  );
  return (
    <section class="stack" aria-label={title} aria-busy={behind}>
      {found.length > 0 && <h2>{`${title} (${found.length})`}</h2>}
      <ul class="list">
        {found.map((each) => (
          <li key={`${each.scope}/${each.finding.key}`}>
            <a class="list-row" href={link(homeOf(layout, each) ?? "") ?? all}>
              <Heading name={say(join([scopeName(each.scope), each.finding.name]))} outcome={each} />
              <Icon name="next" />
            </a>
          </li>
        ))}
        <li>
          <a class="list-row" href={all}>
            <span class="grow">{found.length ? t("全部结果（初判）", "All provisional results") : none}</span>
            <Icon name="next" />
          </a>
        </li>
      </ul>
      {found.length > 0 && (
        <p class="small">
          {t(
            "趁样机还在，核对有没有记错、仪器和试验条件是否正常，并拍照、写备注。读数无误就照实保留：结果不好不是重测的理由。",
            "While the machine is here, look for a slip, check the instrument and the conditions, and add a photo or a note. A true reading stays: a poor result is no reason to measure again.",
          )}
        </p>
      )}
      <Provenance trial={trial} />
    </section>
  );
}
