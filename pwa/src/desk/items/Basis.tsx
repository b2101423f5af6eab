/** What the verdict rests on apart from the readings, and what is reported without being judged. */
import { dateTime, say, t } from "../../i18n.ts";
import { scopeName } from "../../layout/cells.ts";
import type { Schema } from "../../schema.ts";
import { isIssued } from "../badges.tsx";
import { groupBy } from "../groups.ts";
import { Panel } from "../parts.tsx";
import { hasFindings, useDossier } from "../trial/dossier.ts";
import { Line, NoticeLine } from "../trial/Problems.tsx";
import { Working } from "./Working.tsx";

const scopeOf = (key: string) => key.split("/", 1)[0]!;

export function AssumptionLine({ assumption }: { assumption: Schema["AssumptionUse"] }) {
  const { page } = useDossier();
  const { metrics } = page.evaluation;
  const { id, title, followed, other, why, alternative, other_metrics } = assumption;
  const decisive = assumption.decisive && hasFindings(page);
  // An approved trial may follow words that the lab no longer does.
  const confirmed = page.methods[id]?.wording === followed.zh ? page.methods[id] : undefined;
  const changes = Object.entries(other_metrics).map(([key, value]) => {
    const { name, display = "", unit = "" } = metrics[key] ?? {};
    return `${say(scopeName(scopeOf(key)))} ${name ? say(name) : key} ${display} → ${value} ${unit}`.trim();
  });
  return (
    <Line
      tone={decisive ? "warn" : confirmed ? "good" : "info"}
      kind={
        decisive
          ? t("影响判定", "Decisive")
          : confirmed
            ? t("已核对", "Confirmed")
            : t("未核对", "Unconfirmed")
      }
    >
      <p>
        <b>{say(title)}</b>
        {t("：", ": ") + say(followed)}
        {alternative && t("（本实验室选用的备选解释）", " (the alternative, chosen by this lab)")}
      </p>
      {why && <p class="muted small">{t("为何需要核对：", "Why it needs checking: ") + say(why)}</p>}
      {other && (
        <p class="muted small">
          {t("另一种解释：", "The other reading: ") + say(other)}
          {changes.length > 0 && t(`（${changes.join("；")}）`, ` (${changes.join("; ")})`)}
        </p>
      )}
      {confirmed && (
        <p class="muted small">
          {t(
            `${confirmed.by_name} 于 ${dateTime(confirmed.at)} 与本机构的标准文本核对`,
            `Checked against the lab's own copy by ${confirmed.by_name}, ${dateTime(confirmed.at)}`,
          )}
        </p>
      )}
    </Line>
  );
}

function Metric({ metric: { name, clause, value, display, unit, steps } }: { metric: Schema["Metric"] }) {
  const line = (
    <>
      <span class="grow">
        {say(name)} <span class="desk-clause">{clause}</span>
      </span>
      <b>{value === null && !display ? "—" : `${display} ${unit}`}</b>
    </>
  );
  if (!steps.length) return <p class="desk-metric">{line}</p>;
  return (
    <details>
      <summary class="desk-metric">{line}</summary>
      <Working steps={steps} />
    </details>
  );
}

export function Basis() {
  const { page, layout } = useDossier();
  const { rules, decision, conclusion, assumptions, notices, metrics } = page.evaluation;
  const unjudged = Object.entries(metrics).filter(([, { judged }]) => !judged);
  const frozen = isIssued(page.state) ? t("（批准时已冻结）", " (frozen at approval)") : "";
  const facts = [
    [t("标准", "Standard"), `${layout.code} ${say(layout.title)}`],
    [t("文本状态", "Status of the text"), layout.draft ? say(layout.draft) : t("已发布", "Published")],
    [t("判定规则", "Decision rule"), say(hasFindings(page) ? decision : conclusion)],
    [t("规则版本", "Rule version"), rules + frozen],
  ];
  return (
    <>
      <Panel title={t("标准与规则", "Standard and rules")}>
        <dl class="desk-terms">
          {facts.map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      </Panel>
      <Panel
        title={t("假定", "Assumptions")}
        note={t(
          "无法从已发布的文本核实的解释，请与本实验室的标准文本核对。",
          "These could not be confirmed from a published text. Check them against the lab's own copy.",
        )}
        actions={<a href="#/lab/assumptions">{t("去核对", "Confirm them")}</a>}
      >
        <ul class="desk-lines">
          {assumptions.map((assumption) => (
            <AssumptionLine key={assumption.id} assumption={assumption} />
          ))}
        </ul>
      </Panel>
      {notices.length > 0 && (
        <Panel
          title={t("全部提示", "All notices")}
          note={t(
            "不改变结论；存疑数据须处理后才能签字。",
            "They change no verdict, but a doubt stops the signature.",
          )}
        >
          <ul class="desk-lines">
            {notices.map((notice) => (
              <NoticeLine key={notice.message.en} notice={notice} />
            ))}
          </ul>
        </Panel>
      )}
      {unjudged.length > 0 && (
        <Panel title={t("只报告、不判定的指标", "Metrics that are reported and not judged")}>
          {groupBy(unjudged, ([key]) => scopeOf(key)).map(([scope, found]) => (
            <div key={scope} class="desk-metrics">
              <h3>{say(scopeName(scope))}</h3>
              {found.map(([key, metric]) => (
                <Metric key={key} metric={metric} />
              ))}
            </div>
          ))}
        </Panel>
      )}
    </>
  );
}
