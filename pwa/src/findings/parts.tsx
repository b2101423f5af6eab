/** What all screens of findings share. None of them speaks of the lot: that is the server's to judge. */
import "./findings.css";
import { held, offered, switchedOn } from "../engine/keeping.ts";
import { answer, failure, tryAgain } from "../engine/provisional.ts";
import { say, t } from "../i18n.ts";
import { store, type Trial } from "../store/index.ts";
import { Badge, Button, type IconName, Notice, type Tone } from "../ui/index.ts";
import type { Outcome, State } from "./outcomes.ts";

/** Where a path leads, if anywhere. */
export type Link = (path: string) => string | null;

const LOOKS: Record<State, [zh: string, en: string, Tone, IconName]> = {
  pass: ["初判合格", "Provisional pass", "good", "check"],
  near: ["初判合格·临界", "Provisional, near", "warn", "warning"],
  fail: ["初判不合格", "Provisional fail", "bad", "close"],
  undetermined: ["初判待定", "Not yet known", "neutral", "question"],
  not_applicable: ["不适用", "Not applicable", "neutral", "dash"],
  measured: ["初算", "Provisional", "info", "check"],
};

export function StateBadge({ state, short }: { state: State; short?: boolean }) {
  const [zh, en, tone, icon] = LOOKS[state];
  return (
    <Badge tone={tone} icon={icon}>
      {t(zh, short ? en.replace(/Provisional,? /, "Prov. ") : en)}
    </Badge>
  );
}

/** Empty where the client wants no findings, since a limit beside a result is one. */
export const limitOf = ({ finding }: Outcome): string =>
  answer.value?.evaluation.basis === "results" ? "" : say(finding.limit);

/** The result, and what is asked of it. */
export function Figures({ outcome }: { outcome: Outcome }) {
  const [result, limit] = [say(outcome.finding.result), limitOf(outcome)];
  if (!outcome.finding.metric && outcome.state === "pass") return null;
  return (
    <span class="findings-figures">
      {result && <strong>{result}</strong>}
      {outcome.finding.metric && limit && <span>{t("指标 ", "Limit ") + limit}</span>}
    </span>
  );
}

export function Provenance({ trial }: { trial: Trial }) {
  const authors = new Set([...trial.cells.value.values()].flatMap(({ live }) => live.map((op) => op.author)));
  const names = [...authors].sort().map(store.nameOf).join(t("、", ", "));
  return (
    <p class="muted small" data-provenance>
      {t(
        `初判只依据本机现有的读数${names && `（记录人：${names}）`}。结论以服务器合并全部读数后的判定为准。`,
        `Provisional, from the readings on this device${names && ` (by ${names})`}. The verdict is the server's, once all readings are merged.`,
      )}
    </p>
  );
}

export const working = () => t("正在计算初判，可以照常记录。", "Working out the findings. Go on recording.");
export const broken = () =>
  t("本机现在没有初判，记录不受影响。", "No findings here. Recording is not affected.");

function absence(trial: Trial): string {
  if (!trial.summary.value.open)
    return t("试验已结束，结论见实验室的判定。", "The trial is closed, and the lab has the verdict.");
  if (!offered.value) return t("实验室没有为本机提供初判。", "The lab offers no findings to this device.");
  if (!switchedOn.value)
    return t(
      "本机已关闭初判，可在“本机自检”中打开。",
      "Findings are off here. The self-check turns them on.",
    );
  return t(
    "初判程序还没有下载到本机，联网后会自动下载。记录不受影响。",
    "The findings engine is not on this device yet, and comes by itself on the network. Recording is not affected.",
  );
}

/** Why there is nothing to show. */
export function NoAnswer({ trial }: { trial: Trial }) {
  if (!held.value || !trial.summary.value.open) return <Notice tone="info">{absence(trial)}</Notice>;
  if (!failure.value)
    return (
      <Notice tone="info" icon="clock">
        {working()}
      </Notice>
    );
  return (
    <Notice tone="warn">
      <p>{broken()}</p>
      <p class="small findings-cause">{failure.value}</p>
      <Button onClick={tryAgain}>{t("重试", "Try again")}</Button>
    </Notice>
  );
}
