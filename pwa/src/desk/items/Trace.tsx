/** How one item got its status: each requirement's working, then the readings behind it. */
import { say, t } from "../../i18n.ts";
import { scopeName } from "../../layout/cells.ts";
import type { Schema } from "../../schema.ts";
import { Button, Dialog } from "../../ui/index.ts";
import { StatusBadge } from "../badges.tsx";
import { Plots } from "../readings/Pictures.tsx";
import { SheetsOf } from "../readings/Sheet.tsx";
import { askForComment, canComment } from "../trial/comments.ts";
import { useDossier, type Item } from "../trial/dossier.ts";
import { DeviationLine, ProblemLine } from "../trial/Problems.tsx";
import { groupBy } from "../groups.ts";
import { AssumptionLine } from "./Basis.tsx";
import { Working } from "./Working.tsx";

export function itemName({ id, name, machine }: Item): string {
  const numbered = /^[A-Z][0-9]+$/.test(id) ? `${id} ${say(name)}` : say(name);
  return machine ? `${numbered} · ${say(scopeName(machine))}` : numbered;
}

function Finding({ finding }: { finding: Schema["Finding"] }) {
  const { name, clause, status, limit, result, comparison, margin, steps } = finding;
  const facts = [
    [t("要求", "Required"), say(limit)],
    [t("结果", "Result"), say(result)],
    [t("比较", "Comparison"), comparison],
    [t("余量", "Margin"), margin],
  ];
  const measured = finding.metric !== null || comparison !== "";
  return (
    <li class="stack">
      <div class="desk-finding-head">
        <StatusBadge status={status} />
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
      <Working steps={steps} />
    </li>
  );
}

export function Trace({ item, onClose }: { item: Item; onClose: () => void }) {
  const dossier = useDossier();
  const { assumptions, deviations, rules } = dossier.page.evaluation;
  const found = [...item.reasons, ...item.trace.flatMap(({ problems }) => problems)];
  const problems = groupBy(found, ({ id }) => id).map(([, [problem]]) => problem);
  const paths = new Set([
    ...item.trace.flatMap(({ readings }) => Object.keys(readings)),
    ...problems.flatMap((each) => each.paths),
  ]);
  const assumed = assumptions.filter(({ id }) =>
    item.trace.some((finding) => finding.assumptions.includes(id)),
  );
  const accepted = deviations.filter(({ problem }) => problem.paths.some((path) => paths.has(path)));
  const comment = () =>
    askForComment(dossier, { about: itemName(item), item: item.id, machine: item.machine });
  return (
    <Dialog
      wide
      title={itemName(item)}
      onClose={onClose}
      actions={
        canComment(dossier) && (
          <Button icon="edit" onClick={comment}>
            {t("对此项目写意见", "Comment on this item")}
          </Button>
        )
      }
    >
      {/* It takes the focus, so that a long trace opens at its top. */}
      <p class="row muted small desk-trace-top" tabIndex={0}>
        <StatusBadge status={item.status} />
        {dossier.layout.code} · {item.clause} · {t("规则版本", "Rule version")} {rules}
      </p>
      {problems.length + accepted.length > 0 && (
        <ul class="desk-lines desk-panel">
          {problems.map((problem) => (
            <ProblemLine key={problem.id} problem={problem} />
          ))}
          {accepted.map((deviation) => (
            <DeviationLine key={deviation.problem.id} deviation={deviation} />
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
