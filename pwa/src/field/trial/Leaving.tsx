/** What to repeat and what is missing, worked out on the device while the crew can still go back for it. */
import type { ComponentChild } from "preact";
import { say, t } from "../../i18n.ts";
import { evidence, locate, tableName } from "../../layout/cells.ts";
import { ANY_ROW, shortfall } from "../../layout/counts.ts";
import { BarTitle, Notice } from "../../ui/index.ts";
import { instrumentDoubts } from "../evidence/instruments.ts";
import { tableLink, trialLink } from "../links.ts";
import { trialName } from "../trials/TrialName.tsx";
import type { Concern } from "./concerns.ts";
import { cellName, pathName } from "./naming.ts";
import { Pointer } from "./Pointer.tsx";
import { placesOf, progressOf, type Progress } from "./progress.ts";
import type { Recorder } from "./recorder.ts";
import { Submit } from "./Submit.tsx";
import { Conflicts, inHand, Unstored } from "./Troubles.tsx";

const HERE = { from: "leaving" };
const NAMED = 3;

function Group({ title, items }: { title: string; items: ComponentChild[] }) {
  if (!items.length) return null;
  return (
    <section class="stack" aria-label={title}>
      <h2>
        {title} ({items.length})
      </h2>
      <ul class="list">{items}</ul>
    </section>
  );
}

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
            {...at(each, paths[0]!)}
            {...(paths.length === 1 && { where: pathName(record.value, paths[0]!) })}
          >
            {say(text)}
          </Pointer>
        )),
    );
  const repeat = concerns("repeat", "unusable", "condition");
  const check = concerns("slip", "remark", "model");
  const missing = all
    .filter((each) => each.missing.length)
    .map((each) => (
      <Pointer icon={each.begun ? "edit" : "dash"} {...at(each, each.missing[0]!.path)}>
        {lacking(recorder, each)}
      </Pointer>
    ));
  const instruments = all.flatMap((each) =>
    instrumentDoubts(record.value, each.sheet).map((doubt) => (
      <Pointer icon="info" {...at(each, `${each.scope}/instrument/${each.table.id}/${ANY_ROW}`)}>
        {doubt}
      </Pointer>
    )),
  );
  const unknown = [...trial.readings.value]
    .filter(([path]) => !locate(layout, path) && !evidence(layout, path))
    .map(([path, value]) => (
      <Pointer icon="question" where={path} to={null}>
        {value}
      </Pointer>
    ));
  const open =
    repeat.length + check.length + missing.length + trial.conflicts.value.length + inHand(recorder).length;
  return (
    <main class="page narrow">
      <BarTitle
        title={t("离场检查", "Before leaving")}
        subtitle={trialName(layout.id, trial.readings.value).title}
        back={trialLink(id)}
      />
      {open ? (
        <Notice tone="warn">
          {t(
            `有 ${open} 处要看一看。同事手机上还没同步的读数，这里看不到。`,
            `Things to look at: ${open}. Readings that are still on a colleague's phone are not seen here.`,
          )}
        </Notice>
      ) : (
        <Notice tone="good">
          {t("读数齐全，没有需要重测的。", "Nothing is missing, and nothing needs repeating.")}
        </Notice>
      )}
      <Unstored recorder={recorder} query={HERE} />
      <Group title={t("需要重测或条件不符", "To repeat, or outside the test conditions")} items={repeat} />
      <Conflicts recorder={recorder} />
      <Group title={t("请核对", "To check")} items={check} />
      <Group title={t("还缺", "Missing")} items={missing} />
      <Group title={t("仪器", "Instruments")} items={instruments} />
      <Group
        title={t("不属于任何表格的读数（已保存）", "Readings that fit no table (kept)")}
        items={unknown}
      />
      <Submit recorder={recorder} open={open} />
    </main>
  );
}
