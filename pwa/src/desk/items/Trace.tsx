/** How one item got its status: each requirement's working, then the readings behind it. */
import { say, t } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";
import { Button, Dialog, Notice } from "../../ui/index.ts";
import { Plots } from "../readings/Pictures.tsx";
import { SheetsOf } from "../readings/Sheet.tsx";
import { askForComment, canComment } from "../trial/comments.ts";
import { hasFindings, itemName, useDossier, type Item, type Problem } from "../trial/dossier.ts";
import { DeviationLine, ProblemLine, WaiverLine } from "../trial/Problems.tsx";
import { askToWaive, waiveName, type Requirement } from "../trial/ways.tsx";
import { groupBy } from "../groups.ts";
import { AssumptionLine } from "./Basis.tsx";
import { FindingBadge } from "./FindingBadge.tsx";
import { Working } from "./Working.tsx";

function Finding({ finding }: { finding: Schema["Finding"] }) {
  const { page } = useDossier();
  const { name, clause, limit, result, comparison, margin, steps } = finding;
  const outcome = [t("结果", "Result"), say(result)];
  const facts = hasFindings(page)
    ? [
        [t("要求", "Required"), say(limit)],
        outcome,
        [t("比较", "Comparison"), comparison],
        [t("余量", "Margin"), margin],
      ]
    : [outcome];
  const measured = finding.metric !== null || comparison !== "";
  return (
    <li class="stack">
      <div class="desk-finding-head">
        <FindingBadge of={finding} />
        <p class="grow">
          {say(name)} <span class="desk-clause">{clause}</span>
        </p>
        {!measured && <p class="muted">{say(result)}</p>}
      </div>
      {measured && (
        <dl class="desk-facts">
          {facts.map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value || "—"}</dd>
            </div>
          ))}
        </dl>
      )}
      {page.near_limits
        .filter(({ metric }) => metric === finding.metric)
        .map(({ text }) => (
          <Notice key={text.en} tone="warn">
            {say(text)}
          </Notice>
        ))}
      <Working steps={steps} />
    </li>
  );
}

export function Trace({ item, onClose }: { item: Item; onClose: () => void }) {
  const dossier = useDossier();
  const { assumptions, deviations, doubts, waivers, rules } = dossier.page.evaluation;
  const found = [...item.reasons, ...item.trace.flatMap(({ problems }) => problems)];
  const problems = groupBy(found, ({ id }) => id).map(([, [problem]]) => problem);
  const paths = new Set([
    ...item.trace.flatMap(({ readings }) => Object.keys(readings)),
    ...problems.flatMap((each) => each.paths),
  ]);
  const assumed = assumptions.filter(({ id }) =>
    item.trace.some((finding) => finding.assumptions.includes(id)),
  );
  const touches = ({ problem }: { problem: Problem }) => problem.paths.some((path) => paths.has(path));
  const accepted = deviations.filter(touches);
  const doubted = doubts.filter((doubt) => !doubt.confirmed && touches(doubt));
  const waived = waivers.filter(
    (each) => each.item === item.id && each.machine === item.machine && each.accepted,
  );
  const requirements = item.trace.map((finding) => ({ item, finding }));
  const waive = (mark: Schema["Waiver"]["mark"], among: Requirement[]) => {
    const open = among.filter(({ finding }) => among.length === 1 || finding.status === "undetermined");
    return (
      among.length > 0 && (
        <Button onClick={() => askToWaive(dossier, mark, among, open)}>{waiveName(mark)}</Button>
      )
    );
  };
  const comment = () =>
    askForComment(dossier, { about: itemName(item), item: item.id, machine: item.machine });
  return (
    <Dialog
      wide
      title={itemName(item)}
      onClose={onClose}
      actions={
        dossier.open && (
          <>
            {waive(
              "not_applicable",
              requirements.filter(({ finding }) => finding.status !== "not_applicable"),
            )}
            {waive(
              "not_tested",
              requirements.filter(({ finding }) => finding.status === "undetermined"),
            )}
            {canComment(dossier) && (
              <Button icon="edit" onClick={comment}>
                {t("对此项目写意见", "Comment on this item")}
              </Button>
            )}
          </>
        )
      }
    >
      {/* It takes the focus, so that a long trace opens at its top. */}
      <p class="row muted small desk-trace-top" tabIndex={0}>
        <FindingBadge of={item} />
        {dossier.layout.code} · {item.clause} · {t("规则版本", "Rule version")} {rules}
      </p>
      {problems.length + doubted.length + accepted.length + waived.length > 0 && (
        <ul class="desk-lines desk-panel">
          {[...problems, ...doubted.map(({ problem }) => problem)].map((problem) => (
            <ProblemLine key={problem.id} problem={problem} />
          ))}
          {accepted.map((deviation) => (
            <DeviationLine key={deviation.problem.id} deviation={deviation} />
          ))}
          {waived.map((waiver) => (
            <WaiverLine key={waiver.problem.id} waiver={waiver} />
          ))}
        </ul>
      )}
      <ul class="desk-findings">
        {item.trace.map((finding, at) => (
          <Finding key={at} finding={finding} />
        ))}
      </ul>
      {assumed.length > 0 && (
        <ul class="desk-lines desk-panel">
          {assumed.map((assumption) => (
            <AssumptionLine key={assumption.id} assumption={assumption} />
          ))}
        </ul>
      )}
      <Plots item={item} />
      <SheetsOf paths={paths} />
    </Dialog>
  );
}
