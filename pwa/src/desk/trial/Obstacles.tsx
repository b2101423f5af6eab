/** What stands between the trial and a pass, the weightiest first, and then what a reviewer should know. */
import { say, t } from "../../i18n.ts";
import { same } from "../../layout/text.ts";
import type { Schema } from "../../schema.ts";
import { Button } from "../../ui/index.ts";
import { isShelved } from "../badges.tsx";
import { groupBy } from "../groups.ts";
import { Lines } from "../parts.tsx";
import {
  allItems,
  countedItems,
  hasFindings,
  isNumbered,
  itemKey,
  itemName,
  placeName,
  useDossier,
  type Dossier,
  type Item,
  type Problem,
} from "./dossier.ts";
import { isUnrecorded, Line, ProblemLine } from "./Problems.tsx";
import { askToAccept, Ways } from "./ways.tsx";
import { worthKnowing } from "./worthKnowing.tsx";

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
          {isNumbered(id) ? id : say(item.name)}
        </button>
      ))}
    </p>
  );
}

function Failed({ item }: { item: Item }) {
  const { showItem } = useDossier();
  return (
    <Line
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
  );
}

function Disputed({ paths }: { paths: string[] }) {
  const { layout } = useDossier();
  const message = same(
    placeName(layout, paths[0]!) +
      (paths.length > 1
        ? t(` 等 ${paths.length} 处记录不一致`, ` and ${paths.length - 1} more were recorded differently`)
        : t("：记录不一致", " was recorded differently")),
  );
  return (
    <Line tone="warn" kind={t("冲突", "Conflict")} ways={<Ways of={{ message, paths, ways: ["settle"] }} />}>
      <p>{say(message)}</p>
    </Line>
  );
}

function Particulars({ obstacle: { code, text, paths } }: { obstacle: Schema["Obstacle"] }) {
  const missing = code === "particulars_missing";
  return (
    <Line
      tone="warn"
      icon="lock"
      kind={missing ? t("缺信息", "Unnamed") : t("日期有误", "Dates")}
      paths={paths}
      ways={<Ways of={{ message: text, paths, ways: [missing ? "record" : "correct"] }} />}
    >
      <p>{say(text)}</p>
    </Line>
  );
}

/** Each cause once, with the items that it holds up. What was recorded wrongly comes before what was not. */
function causes({ page, readings }: Dossier) {
  const { problems, waivers } = page.evaluation;
  const proposed = waivers.filter(({ accepted }) => !accepted).map(({ problem }) => problem);
  const reasons = [
    ...[...problems, ...proposed].map((problem) => ({ problem, items: [] })),
    ...allItems(page).flatMap((item) => item.reasons.map((problem) => ({ problem, items: [item] }))),
  ].filter(({ problem }) => problem.code !== "conflict" && problem.code !== "not_tested");
  const rank = (problem: Problem) =>
    problem.code === "missing" ? 1 : isUnrecorded(problem, readings) ? 2 : 0;
  return groupBy(reasons, ({ problem }) => problem.id)
    .map(([, group]) => ({ problem: group[0].problem, held: group.flatMap((each) => each.items) }))
    .sort((a, b) => rank(a.problem) - rank(b.problem));
}

function causeLine({ problem, held }: ReturnType<typeof causes>[number]) {
  return (
    <ProblemLine key={problem.id} problem={problem}>
      {held.length > 0 && <Affected items={held} />}
    </ProblemLine>
  );
}

function AcceptAll({ problems: [first, ...rest], name }: { problems: Problem[]; name: string }) {
  const dossier = useDossier();
  if (!dossier.open || !first || !rest.length) return null;
  return <Button onClick={() => askToAccept(dossier, [first, ...rest])}>{name}</Button>;
}

export function Obstacles() {
  const dossier = useDossier();
  const { page } = dossier;
  const { basis, verdict, issuable, conflicts } = page.evaluation;
  if (isShelved(page.state)) return null;
  const items = countedItems(dossier);
  const all = causes(dossier);
  // What holds up unclassified requirements alone leaves the verdict as it is.
  const uncounted = all.filter(({ held }) => held.length && !held.some((item) => items.includes(item)));
  const found = all.filter((cause) => !uncounted.includes(cause));
  const particulars = page.approval_obstacles.filter(({ paths }) => paths.length);
  const failed = items.filter(({ status }) => status === "fail" && hasFindings(page));
  const doubts = page.evaluation.doubts.filter(({ confirmed }) => !confirmed).map(({ problem }) => problem);
  const proposed = found.map(({ problem }) => problem).filter(({ code }) => code === "waiver");
  const asides = [
    ...worthKnowing(dossier),
    ...uncounted.map(({ problem, held }) =>
      causeLine({ problem: { ...problem, ways: problem.ways.filter((way) => way !== "unfinished") }, held }),
    ),
  ];
  const title =
    conflicts.length || particulars.length || proposed.length || !issuable || verdict === "fail"
      ? t("影响结论的问题", "What stands in the way")
      : basis === "lot" || basis === "items"
        ? t("不合格项（未超过 Ac）", "Failed items, within Ac")
        : t("不合格或未检完的项目", "Items that failed or were not finished");
  return (
    <div class="desk-obstacles">
      <Lines
        title={basis === "results" ? t("尚待处理", "Still to be dealt with") : title}
        lines={[
          ...(conflicts.length ? [<Disputed key="conflicts" paths={conflicts} />] : []),
          ...particulars.map((obstacle) => <Particulars key={obstacle.code} obstacle={obstacle} />),
          ...failed.map((item) => <Failed key={itemKey(item)} item={item} />),
          ...found.map(causeLine),
        ]}
        actions={<AcceptAll problems={proposed} name={t("批量认可", "Accept several marks")} />}
      />
      {doubts.length + asides.length > 0 && (
        <div class="desk-asides">
          <Lines
            title={t("存疑数据", "Doubted readings")}
            lines={doubts.map((problem) => (
              <ProblemLine key={problem.id} problem={problem} />
            ))}
            actions={<AcceptAll problems={doubts} name={t("批量确认", "Confirm several")} />}
          />
          <Lines title={t("审核时请留意", "Worth knowing")} lines={asides} />
        </div>
      )}
    </div>
  );
}
