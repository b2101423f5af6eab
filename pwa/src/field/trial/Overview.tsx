import { useState } from "preact/hooks";
import { failsIn, FindingBadge, hasFindings } from "../../findings/index.ts";
import { say, t } from "../../i18n.ts";
import { locate, scopeName, tableName } from "../../layout/cells.ts";
import { Badge, BarTitle, Icon, LinkButton } from "../../ui/index.ts";
import { leavingLink, resultsLink, tableLink } from "../links.ts";
import { places } from "../scratch.ts";
import { codeOf, spaced } from "../trials/code.ts";
import { ITEMS } from "../trials/Items.tsx";
import { trialName } from "../trials/TrialName.tsx";
import { grouped } from "../views/grid.ts";
import { ExchangeLink } from "./ExchangeLink.tsx";
import { Folded } from "./Pointer.tsx";
import { isUnused, placesOf, progressOf, type Progress } from "./progress.ts";
import type { Recorder } from "./recorder.ts";
import { ClosedNotice, LeadComments, StateBadge } from "./Standing.tsx";
import { Conflicts, Unstored } from "./Troubles.tsx";

const isUnfinished = ({ table, missing, concerns }: Progress) =>
  (table.id === ITEMS ? concerns : missing).length > 0;

function TableState({ begun, waived, missing, concerns }: Progress) {
  if (concerns.some(({ kind }) => kind === "conflict"))
    return <Badge tone="bad">{t("有冲突", "Conflict")}</Badge>;
  if (concerns.length) return <Badge tone="warn">{t("待核对", "Check")}</Badge>;
  if (waived && !missing.length) return <Badge tone="neutral">{t("不适用或未检", "Waived")}</Badge>;
  if (!begun)
    return <Badge tone="neutral">{missing.length ? t("未开始", "Not begun") : t("选填", "Optional")}</Badge>;
  if (!missing.length) return <Badge tone="good">{t("已填完", "Done")}</Badge>;
  return (
    <Badge tone="info" icon="edit">
      {t(`缺 ${missing.length}`, `${missing.length} to go`)}
    </Badge>
  );
}

function tableRow({ id: trial, layout }: Recorder, each: Progress) {
  return (
    <li key={each.table.id}>
      <a class="list-row" href={tableLink(trial, each.scope, each.table)}>
        <span class="grow">{say(each.table.title)}</span>
        {failsIn(layout, each.table, each.scope) && !each.concerns.length ? (
          <FindingBadge state="fail" />
        ) : (
          <TableState {...each} />
        )}
        <Icon name="next" />
      </a>
    </li>
  );
}

function Sections({ recorder, tables }: { recorder: Recorder; tables: Progress[] }) {
  return grouped(tables, ({ section }) => section.id).map((group) => (
    <section key={group[0]!.section.id} class="stack">
      <h2>{say(group[0]!.section.title)}</h2>
      <ul class="list">{group.map((each) => tableRow(recorder, each))}</ul>
    </section>
  ));
}

function TrialCode({ id, layout }: Pick<Recorder, "id" | "layout">) {
  const code = codeOf(id, layout.id);
  if (!code) return null;
  return (
    <section class="card">
      <h2>{t("试验码", "Trial code")}</h2>
      <p class="field-code selectable">{spaced(code)}</p>
      <p class="muted small">
        {t(
          "同事在“加入试验”中输入它，没有网络也能记录同一个试验。",
          "A colleague who types it under Join a trial records in this trial, even with no network.",
        )}
      </p>
    </section>
  );
}

export function Overview({ recorder }: { recorder: Recorder }) {
  const { id, layout, trial, record } = recorder;
  const summary = trial.summary.value;
  const last = locate(layout, places.value[id] ?? "");
  const [chosen, setChosen] = useState(last?.scope);
  const offered = placesOf(record.value, true).map((place) => progressOf(recorder, place));
  const all = offered.filter((each) => !isUnused(record.value, each));
  const byScope = grouped(all, ({ scope }) => scope);
  const shown = byScope.find(([first]) => first!.scope === chosen) ?? byScope[0]!;
  const unused = offered.filter((each) => each.scope === shown[0]!.scope && !all.includes(each));
  const from = all.findIndex(({ scope, table }) => scope === last?.scope && table === last.table);
  const next = [...all.slice(Math.max(0, from)), ...all].find(isUnfinished);
  const { title, about } = trialName(layout.id, summary.heading);
  return (
    <main class="page narrow">
      <BarTitle title={title} back="#/" />
      <p class="row muted small">
        <StateBadge summary={summary} />
        {about}
      </p>
      <ClosedNotice summary={summary} />
      <LeadComments recorder={recorder} />
      <Unstored recorder={recorder} />
      <Conflicts recorder={recorder} />
      <div class="stack">
        {next && summary.open && (
          <LinkButton kind="primary" icon="edit" href={tableLink(id, next.scope, next.table)}>
            {t("继续：", "Go on: ") + say(tableName(next.table, next.scope))}
          </LinkButton>
        )}
        <LinkButton kind={next ? "plain" : "primary"} icon="check" href={leavingLink(id)}>
          {t("离场检查与提交", "Check before leaving, and submit")}
        </LinkButton>
        {hasFindings(trial) && (
          <LinkButton href={resultsLink(id)}>{t("结果（初判）", "Provisional results")}</LinkButton>
        )}
      </div>
      <div class="field-tabs" role="group" aria-label={t("试验的各部分", "Parts of the trial")}>
        {byScope.map((tables) => {
          const { scope } = tables[0]!;
          const done = tables.filter((each) => !isUnfinished(each)).length;
          return (
            <button
              key={scope}
              type="button"
              data-scope={scope}
              aria-pressed={tables === shown}
              onClick={() => setChosen(scope)}
            >
              {say(scopeName(scope))}
              <small>
                {tables.some(({ concerns }) => concerns.length) && <Icon name="warning" />} {done}/
                {tables.length}
              </small>
            </button>
          );
        })}
      </div>
      <Sections recorder={recorder} tables={shown} />
      <Folded
        title={t("选填：", "Optional: ") + unused.map(({ table }) => say(table.title)).join(t("、", ", "))}
        items={unused.map((each) => tableRow(recorder, each))}
      />
      <ExchangeLink trial={id} />
      <TrialCode id={id} layout={layout} />
    </main>
  );
}
