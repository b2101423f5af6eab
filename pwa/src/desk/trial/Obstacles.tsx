/** What stands between the trial and a pass, the weightiest first, and then what a reviewer should know. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { href, navigate } from "../../shell/router.ts";
import { Button } from "../../ui/index.ts";
import { isShelved } from "../badges.tsx";
import { itemName } from "../items/Trace.tsx";
import { groupBy } from "../groups.ts";
import { Panel } from "../parts.tsx";
import { itemKey, placeName, useDossier, type Item, type Problem } from "./dossier.ts";
import { DeviationLine, isUnrecorded, Line, NoticeLine, ProblemLine } from "./Problems.tsx";

const AT_FIRST = 4;

function Affected({ items }: { items: Item[] }) {
  const { showItem } = useDossier();
  return (
    <p class="muted small desk-affected">
      {t("影响：", "Holds up: ")}
      {groupBy(items, ({ id }) => id).map(([id, [item]]) => (
        <button
          key={id}
          type="button"
          class="desk-link"
          title={say(item.name)}
          onClick={() => showItem(item)}
        >
          {id}
        </button>
      ))}
    </p>
  );
}

function Lines({ title, lines }: { title: string; lines: VNode[] }) {
  const [whole, setWhole] = useState(false);
  if (!lines.length) return null;
  const folds = lines.length > AT_FIRST + 1;
  const toggle = folds && (
    <Button kind="quiet" aria-expanded={whole} onClick={() => setWhole(!whole)}>
      {whole ? t("收起", "Show fewer") : t(`显示全部 ${lines.length} 条`, `Show all ${lines.length}`)}
    </Button>
  );
  return (
    <Panel title={title} actions={toggle}>
      <ul class="desk-lines">{folds && !whole ? lines.slice(0, AT_FIRST) : lines}</ul>
    </Panel>
  );
}

export function Obstacles() {
  const { page, layout, readings, showItem } = useDossier();
  const { verdict, items, conflicts, problems, deviations, notices } = page.evaluation;
  if (isShelved(page.state)) return null;
  const reasons = [
    ...problems.map((problem) => ({ problem, items: [] })),
    ...items.flatMap((item) => item.reasons.map((problem) => ({ problem, items: [item] }))),
  ].filter(({ problem }) => problem.code !== "conflict");
  const rank = (problem: Problem) =>
    problem.code === "missing" ? 1 : isUnrecorded(problem, readings) ? 2 : 0;
  const causes = groupBy(reasons, ({ problem }) => problem.id)
    .map(([, group]) => ({ problem: group[0].problem, items: group.flatMap((each) => each.items) }))
    .sort((a, b) => rank(a.problem) - rank(b.problem));
  const settle = () => navigate(href("desk", page.id, "conflicts"), { replace: true });

  const blocking = [
    ...conflicts.slice(0, 1).map((first) => (
      <Line
        key="conflicts"
        tone="warn"
        kind={t("冲突", "Conflict")}
        actions={<Button onClick={settle}>{t("去裁定", "Settle")}</Button>}
      >
        <p>
          {placeName(layout, first)}
          {conflicts.length > 1
            ? t(
                ` 等 ${conflicts.length} 处记录不一致`,
                ` and ${conflicts.length - 1} more were recorded differently`,
              )
            : t("：记录不一致", " was recorded differently")}
        </p>
      </Line>
    )),
    ...items
      .filter(({ status }) => status === "fail")
      .map((item) => (
        <Line
          key={itemKey(item)}
          tone="bad"
          kind={t("不合格", "Fail")}
          actions={
            <Button kind="quiet" onClick={() => showItem(item)}>
              {t("查看", "Show")}
            </Button>
          }
        >
          <p>
            <b>{itemName(item)}</b>
          </p>
          {item.trace
            .filter(({ status }) => status === "fail")
            .map(({ name, result, limit }, at) => (
              <p key={at} class="muted small">
                {t(
                  `${name.zh}：${result.zh}（要求 ${limit.zh}）`,
                  `${name.en}: ${result.en} (required: ${limit.en})`,
                )}
              </p>
            ))}
        </Line>
      )),
    ...causes.map(({ problem, items: held }) => (
      <ProblemLine key={problem.id} problem={problem}>
        {held.length > 0 && <Affected items={held} />}
      </ProblemLine>
    )),
  ];

  const warnings = notices.filter(({ level }) => level === "warning");
  const unfinished = (code: string) => Number(code === "incomplete" || code === "unclassified_undetermined");
  const worthKnowing = [
    ...(page.returned?.detail.comments ?? []).map(({ text, about, path }, at) => (
      <Line
        key={`comment${at}`}
        tone="info"
        icon="undo"
        kind={t("退回意见", "Returned")}
        paths={path ? [path] : []}
      >
        <p>{text}</p>
        {about && <p class="muted small">{say(about)}</p>}
      </Line>
    )),
    ...page.missing_photos.slice(0, 1).map(() => (
      <Line key="photos" tone="warn" icon="camera" kind={t("照片未到", "Photos")} paths={page.missing_photos}>
        <p>
          {t(
            `有 ${page.missing_photos.length} 张照片还没有传到服务器，请让拍照的手机再同步一次。`,
            `Photos that have not reached the server: ${page.missing_photos.length}. Have the phone that took them sync again.`,
          )}
        </p>
      </Line>
    )),
    ...deviations.map((deviation) => <DeviationLine key={deviation.problem.id} deviation={deviation} />),
    ...warnings
      .sort((a, b) => unfinished(a.code) - unfinished(b.code))
      .map((notice) => <NoticeLine key={notice.message.en} notice={notice} />),
  ];
  return (
    <div class="desk-obstacles">
      <Lines
        title={
          verdict === "pass"
            ? t("不合格项（未超过 Ac）", "Failed items, within Ac")
            : t("影响结论的问题", "What stands in the way")
        }
        lines={blocking}
      />
      <Lines title={t("审核时请留意", "Worth knowing")} lines={worthKnowing} />
    </div>
  );
}
