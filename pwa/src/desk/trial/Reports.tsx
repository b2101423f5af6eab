/** A trial's issued reports. They need nothing else of the trial, so they outlast its standard. */
import { dateTime, t } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";
import { Badge, LinkButton } from "../../ui/index.ts";
import { Download, Panel } from "../parts.tsx";

type Issued = Schema["IssuedReport"];
type NameOf = (login: string) => string;

function Report({ report, nameOf }: { report: Issued; nameOf: NameOf }) {
  const url = `/api/v1/reports/${encodeURIComponent(report.number)}`;
  const { superseded_by: successor, withdrawn } = report;
  return (
    <li class="desk-line">
      <b>{report.number}</b>
      <div class="desk-line-text">
        <p class="row">
          {withdrawn && <Badge tone="bad">{t("已撤回", "Withdrawn")}</Badge>}
          {successor && (
            <Badge tone="neutral">{t(`已被 ${successor} 取代`, `Superseded by ${successor}`)}</Badge>
          )}
          {!withdrawn && !successor && <Badge tone="good">{t("现行有效", "Current")}</Badge>}
          <span class="muted">
            {nameOf(report.approved_by)} · {dateTime(report.issued_at)}
          </span>
        </p>
        {report.supersedes && (
          <p>
            {t(
              `更正 ${report.supersedes}：${report.reason}`,
              `Amends ${report.supersedes}: ${report.reason}`,
            )}
          </p>
        )}
        {withdrawn && (
          <p>
            {t(
              `${nameOf(withdrawn.by)} 于 ${dateTime(withdrawn.at)} 撤回：${withdrawn.reason}`,
              `Withdrawn by ${nameOf(withdrawn.by)}, ${dateTime(withdrawn.at)}: ${withdrawn.reason}`,
            )}
          </p>
        )}
      </div>
      <div class="row">
        <LinkButton kind="quiet" href={report.verify_path} target="_blank">
          {t("核验页", "Verification page")}
        </LinkButton>
        <Download url={`${url}/record.pdf`}>{t("原始记录", "Raw record")}</Download>
        <Download url={`${url}/report.pdf`}>{t("检验报告", "Test report")}</Download>
      </div>
    </li>
  );
}

export function Reports({ reports, nameOf = String }: { reports: Issued[]; nameOf?: NameOf }) {
  if (!reports.length) return null;
  return (
    <Panel title={t("已签发的报告", "Issued reports")}>
      <ul class="desk-lines">
        {[...reports].reverse().map((report) => (
          <Report key={report.number} {...{ report, nameOf }} />
        ))}
      </ul>
    </Panel>
  );
}
