/** What to repeat and what is missing, worked out on the device while the crew can still go back for it. */
import { BeforeLeaving, linesBeforeLeaving } from "../../findings/index.ts";
import { say, t } from "../../i18n.ts";
import { evidence, locate, scopeName, tableName } from "../../layout/cells.ts";
import { ANY_ROW, shortfall } from "../../layout/counts.ts";
import { join } from "../../layout/text.ts";
import { BarTitle, Notice } from "../../ui/index.ts";
import { pathLink, resultsLink, tableLink, trialLink } from "../links.ts";
import { useUnsettling } from "../touch.ts";
import { trialName } from "../trials/TrialName.tsx";
import { grouped } from "../views/grid.ts";
import type { Concern } from "./concerns.ts";
import { ExchangeLink } from "./ExchangeLink.tsx";
import { InstrumentsToCheck } from "./InstrumentsToCheck.tsx";
import { cellName, pathName } from "./naming.ts";
import { Folded, Group, Pointer } from "./Pointer.tsx";
import { placesOf, progressOf, type Progress } from "./progress.ts";
import type { Recorder } from "./recorder.ts";
import { Submit } from "./Submit.tsx";
import { Conflicts, inHand, Unstored } from "./Troubles.tsx";
import { byUrgency } from "./urgency.ts";

const HERE = { from: "leaving" };
const NAMED = 3;

const sectionName = ({ scope, section }: Progress) =>
  say(section.scope === "machine" ? join([scopeName(scope), section.title]) : section.title);

function lacking({ record }: Recorder, { begun, missing, sheet }: Progress): string {
  if (!begun) return t("还没有开始", "Not begun");
  const counts = shortfall(record.value, sheet).counts.slice(0, NAMED).map(say);
  const names = missing
    .filter(({ index }) => !index.includes(ANY_ROW))
    .slice(0, NAMED)
    .map((cell) => cellName(record.value, cell));
  const list = (counts.length ? counts : names).join(t("；", "; "));
  const more = !counts.length && missing.length > NAMED ? "…" : "";
  return t(`缺 ${missing.length} 项`, `${missing.length} missing`) + (list && t("：", ": ") + list + more);
}

export function Leaving({ recorder }: { recorder: Recorder }) {
  const { id, layout, record, trial } = recorder;
  useUnsettling(linesBeforeLeaving.value);
  const all = placesOf(record.value).map((place) => progressOf(recorder, place));
  const at = ({ scope, table }: Progress, path: string) => ({
    where: say(tableName(table, scope)),
    to: tableLink(id, scope, table, { at: path, ...HERE }),
  });
  const concerns = (...kinds: Concern["kind"][]) =>
    all.flatMap((each) =>
      each.concerns
        .filter(({ kind }) => kinds.includes(kind))
        .map(({ text, paths }) => (
          <Pointer
            icon="warning"
            {...at(each, paths[0] ?? "")}
            {...(paths.length === 1 && { where: pathName(record.value, paths[0]!) })}
          >
            {say(text)}
          </Pointer>
        )),
    );
  const repeat = concerns("repeat", "unusable", "condition");
  const check = concerns("slip", "remark", "mismatch");
  const gap = (each: Progress) => (
    <Pointer icon={each.begun ? "edit" : "dash"} {...at(each, each.missing[0]!.path)}>
      {lacking(recorder, each)}
    </Pointer>
  );
  const { today, here, later } = byUrgency(recorder, all);
  const needField = grouped(here, ({ scope, section }) => `${scope}/${section.id}`).map(([first, ...rest]) =>
    rest.length ? (
      <Pointer icon="dash" {...at(first!, first!.missing[0]!.path)} where={sectionName(first!)}>
        {[first!, ...rest].map(({ table }) => say(table.title)).join(t("、", ", "))}
      </Pointer>
    ) : (
      gap(first!)
    ),
  );
  const unknown = [...trial.readings.value]
    .filter(([path]) => !locate(layout, path) && !evidence(layout, path))
    .map(([path, value]) => (
      <Pointer icon="question" where={path} to={null}>
        {value}
      </Pointer>
    ));
  const pressing = [repeat, check, today, needField, trial.conflicts.value, inHand(recorder)].flat().length;
  return (
    <main class="page narrow">
      <BarTitle
        title={t("离场检查", "Before leaving")}
        subtitle={trialName(layout.id, trial.readings.value).title}
        back={trialLink(id)}
      />
      <BeforeLeaving
        subject={recorder}
        link={(path) => pathLink(id, layout, path, HERE)}
        all={resultsLink(id)}
      />
      {pressing ? (
        <Notice tone="warn">
          {t(
            `离场前有 ${pressing} 处要看一看。同事手机上还没同步或互传的读数，这里看不到。`,
            `To look at before leaving: ${pressing}. Readings that are still on a colleague's phone are not seen here.`,
          )}
        </Notice>
      ) : (
        <Notice tone="good">
          {later.length
            ? t(
                "这块地里的读数齐了，没有需要重测的。",
                "Nothing more needs this field, and nothing needs repeating.",
              )
            : t("读数齐全，没有需要重测的。", "Nothing is missing, and nothing needs repeating.")}
        </Notice>
      )}
      <ExchangeLink trial={id} />
      <Unstored recorder={recorder} query={HERE} />
      <Group title={t("需要重测或条件不符", "To repeat, or outside the test conditions")} items={repeat} />
      <Conflicts recorder={recorder} />
      <Group title={t("请核对", "To check")} items={check} />
      <Group title={t("今天在记，还缺", "Worked on today, and unfinished")} items={today.map(gap)} />
      <Group title={t("还要在这块地里测", "Still to measure in this field")} items={needField} />
      <InstrumentsToCheck recorder={recorder} all={all} />
      <Folded
        title={t(`另有 ${later.length} 张表可以离场后再记`, `Tables that can wait: ${later.length}`)}
        items={later.map(gap)}
      />
      <Group
        title={t("不属于任何表格的读数（已保存）", "Readings that fit no table (kept)")}
        items={unknown}
      />
      <Submit recorder={recorder} open={pressing + later.length} />
    </main>
  );
}
