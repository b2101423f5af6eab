/** Lines that say what is wrong, with the cells concerned and what a lead can do about it. */
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { remove } from "../../http.ts";
import { say, t } from "../../i18n.ts";
import { scopeName } from "../../layout/cells.ts";
import type { Readings } from "../../layout/types.ts";
import type { Schema } from "../../schema.ts";
import { Badge, Button, type IconName, type Tone } from "../../ui/index.ts";
import { placeName, useDossier, valueName, type Problem } from "./dossier.ts";
import { askToUnmark, isMarked, Ways } from "./ways.tsx";

interface LineProps {
  tone: Tone;
  icon?: IconName;
  kind: string;
  paths?: readonly string[];
  actions?: ComponentChildren;
  ways?: VNode;
  children: ComponentChildren;
}

export function Line({ tone, icon, kind, paths = [], actions, ways, children }: LineProps) {
  const { layout, readings, showCell } = useDossier();
  const [listed, setListed] = useState(false);
  return (
    <li class="desk-line">
      <span class="desk-line-kind">
        <Badge tone={tone} icon={icon}>
          {kind}
        </Badge>
      </span>
      <div class="desk-line-text">{children}</div>
      <div class="row">
        {paths.length === 1 && (
          <Button kind="quiet" onClick={() => showCell(paths[0]!)}>
            {t("查看", "Show")}
          </Button>
        )}
        {paths.length > 1 && (
          <Button kind="quiet" aria-expanded={listed} onClick={() => setListed(!listed)}>
            {t(`查看 ${paths.length} 处`, `Show ${paths.length} cells`)}
          </Button>
        )}
        {actions}
      </div>
      {ways}
      {listed && (
        <ul class="desk-places">
          {paths.map((path) => (
            <li key={path}>
              <button type="button" class="desk-link" onClick={() => showCell(path)}>
                {placeName(layout, path)}
              </button>{" "}
              {readings.has(path) && valueName(layout, path, readings.get(path)!)}
            </li>
          ))}
        </ul>
      )}
    </li>
  );
}

function kindName(code: Problem["code"]): string {
  return {
    missing: t("缺数据", "Missing"),
    conflict: t("冲突", "Conflict"),
    unreadable: t("无法识别", "Unreadable"),
    impossible: t("数值有误", "Impossible"),
    too_few: t("测点不足", "Too few"),
    repeat: t("须重测", "Repeat"),
    condition: t("条件不符", "Conditions"),
    hold: t("仪器", "Instrument"),
    doubt: t("存疑", "Doubt"),
    waiver: t("待认可", "To accept"),
    not_tested: t("未检", "Not tested"),
    unfinished: t("未完成", "Unfinished"),
  }[code];
}

/** A test condition that nobody wrote down, as against one that was not met. */
export function isUnrecorded({ code, paths }: Problem, readings: Readings): boolean {
  return code === "condition" && paths.length > 0 && !paths.some((path) => readings.has(path));
}

export function ProblemLine({ problem, children }: { problem: Problem; children?: ComponentChildren }) {
  const unrecorded = isUnrecorded(problem, useDossier().readings);
  const ways = problem.ways.map((way) => (unrecorded && way === "repeat" ? "record" : way));
  return (
    <Line
      ways={<Ways of={{ ...problem, ways: [...new Set(ways)] }} />}
      tone="warn"
      kind={unrecorded ? t("条件未记", "Unrecorded") : kindName(problem.code)}
      paths={problem.paths}
    >
      <p>
        {say(problem.message)} {problem.clause && <span class="desk-clause">{problem.clause}</span>}
      </p>
      {children}
    </Line>
  );
}

interface Accepted {
  problem: Problem;
  kind: string;
  /** In place of the problem's own words. */
  text?: string;
  /** In place of taking the acceptance back. */
  undo?: () => void;
}

/** A problem that a lead has accepted, with who did and why. */
export function AcceptedLine({ problem, kind, text = say(problem.message), undo }: Accepted) {
  const { page, url, open, ask, nameOf } = useDossier();
  const entry = page.accepted[problem.id];
  const withdraw = () =>
    ask({
      title: t(`撤回“${kind}”`, `Withdraw: ${kind}`),
      body: <p>{text}</p>,
      confirm: t("确认撤回", "Withdraw it"),
      work: () => remove(`${url}/deviations/${problem.id}`),
    });
  return (
    <Line
      tone="info"
      icon="check"
      kind={kind}
      paths={problem.paths}
      actions={open && entry && <Button onClick={undo ?? withdraw}>{t("撤回", "Withdraw")}</Button>}
    >
      <p>{text}</p>
      {entry && (
        <p class="muted">{`${nameOf(entry.actor)} · ${t("理由：", "Reason: ")}${entry.detail.reason}`}</p>
      )}
    </Line>
  );
}

export function DeviationLine({ deviation }: { deviation: Schema["Deviation"] }) {
  return <AcceptedLine problem={deviation.problem} kind={t("已接受偏离", "Deviation")} />;
}

export function WaiverLine({ waiver }: { waiver: Schema["Waiver"] }) {
  const dossier = useDossier();
  const { problem, machine, name, mark, reason } = waiver;
  const place = `${say(scopeName(machine ?? "life"))} · ${say(name)}`;
  const own = dossier.page.accepted[problem.id]?.detail.reason === reason;
  return (
    <AcceptedLine
      problem={problem}
      kind={mark === "not_tested" ? t("认可未检", "Not tested") : t("认可不适用", "Not applicable")}
      text={own ? place : t(`${place}（${reason}）`, `${place} (${reason})`)}
      undo={isMarked(dossier, problem) ? () => askToUnmark(dossier, waiver) : undefined}
    />
  );
}

export function NoticeLine({ notice: { level, message, paths } }: { notice: Schema["Notice"] }) {
  const warning = level === "warning";
  return (
    <Line
      tone={warning ? "warn" : "info"}
      kind={warning ? t("注意", "Warning") : t("提示", "Notice")}
      paths={paths}
    >
      <p>{say(message)}</p>
    </Line>
  );
}
