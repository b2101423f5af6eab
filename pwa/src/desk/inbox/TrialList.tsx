import { dateTime, t } from "../../i18n.ts";
import type { Layout } from "../../layout/types.ts";
import type { Schema } from "../../schema.ts";
import { href } from "../../shell/router.ts";
import { Badge } from "../../ui/index.ts";
import { isShelved, StateBadge, StatusBadge } from "../badges.tsx";

type Row = Schema["InboxRow"];

export function trialName({ model, product }: { model: string; product: string }): string {
  return `${model} ${product}`.trim() || t("未命名试验", "Unnamed trial");
}

/** Whether what the row says of the readings still holds. */
const isCurrent = ({ state, stale }: Row) =>
  state === "approved" || !(stale || isShelved(state) || state === "withdrawn");

function Verdict({ trial }: { trial: Row }) {
  if (trial.verdict) {
    return (
      <>
        <StatusBadge status={trial.verdict} />
        {trial.basis === "items" && <p class="muted small desk-tight">{t("仅所检项目", "Items tested")}</p>}
      </>
    );
  }
  if (isShelved(trial.state) || trial.state === "withdrawn") return null;
  if (isCurrent(trial) && trial.basis !== "lot" && trial.basis !== "items") {
    return (
      <Badge tone="neutral">
        {trial.basis === "results" ? t("只报告结果", "Results only") : t("不作总判定", "No verdict")}
      </Badge>
    );
  }
  return (
    <Badge tone="neutral" icon={trial.stale ? "sync" : "warning"}>
      {trial.stale ? t("判定中", "Being judged") : t("无法判定", "Cannot be judged")}
    </Badge>
  );
}

function Attention({ trial }: { trial: Row }) {
  const { conflicts, doubts, failed, undetermined, held, report } = trial;
  const current = isCurrent(trial);
  const counts = [
    failed && t(`${failed} 项不合格`, `${failed} failed`),
    undetermined &&
      (trial.basis === "tested"
        ? t(`${undetermined} 项未检完`, `${undetermined} not tested`)
        : t(`${undetermined} 项待定`, `${undetermined} undetermined`)),
  ];
  return (
    <div class="row small">
      {current && conflicts > 0 && (
        <Badge tone="warn">{t(`${conflicts} 处冲突`, `${conflicts} in conflict`)}</Badge>
      )}
      {current && doubts > 0 && <Badge tone="warn">{t(`${doubts} 处存疑`, `${doubts} in doubt`)}</Badge>}
      {held > 0 && (
        <Badge tone="warn" icon="clock">
          {t(`${held} 条迟到数据`, `${held} late`)}
        </Badge>
      )}
      <span class="muted">{[report, ...(current ? counts : [])].filter(Boolean).join(" · ")}</span>
    </div>
  );
}

export function TrialList({
  trials,
  standards,
  filtered,
}: {
  trials: Row[];
  standards: Layout[];
  filtered: boolean;
}) {
  if (!trials.length) {
    return (
      <p class="desk-panel desk-empty">
        {filtered
          ? t("没有符合条件的试验。", "No trial matches.")
          : t(
              "还没有试验。手机同步后，试验会出现在这里。",
              "No trials yet. They appear here once a phone has synced.",
            )}
      </p>
    );
  }
  return (
    <div class="desk-panel">
      <table class="table desk-inbox">
        <thead>
          <tr>
            <th>{t("产品", "Product")}</th>
            <th>{t("标准", "Standard")}</th>
            <th>{t("试验日期", "Test date")}</th>
            <th>{t("状态", "State")}</th>
            <th>{t("结论", "Verdict")}</th>
            <th>{t("提示", "Notes")}</th>
            <th>{t("最近变动", "Changed")}</th>
          </tr>
        </thead>
        <tbody>
          {trials.map((trial) => (
            <tr key={trial.id}>
              <th scope="row">
                <a href={href("desk", trial.id)}>{trialName(trial)}</a>
                <p class="muted small">{[trial.maker, trial.place].filter(Boolean).join(" · ")}</p>
              </th>
              <td class="desk-tight">
                {standards.find(({ id }) => id === trial.standard)?.code ?? trial.standard}
              </td>
              <td class="desk-tight">{trial.date}</td>
              <td>
                <StateBadge state={trial.state} />
              </td>
              <td>
                <Verdict trial={trial} />
              </td>
              <td>
                <Attention trial={trial} />
              </td>
              <td class="desk-tight muted">{dateTime(trial.changed_at)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
