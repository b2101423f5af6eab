/** Ops that arrived after approval. The report does not move unless the lead amends it. */
import { post } from "../../http.ts";
import { dateTime, t } from "../../i18n.ts";
import { Badge, Button } from "../../ui/index.ts";
import { statusName } from "../badges.tsx";
import { Panel } from "../parts.tsx";
import { placeName, useDossier, valueName } from "./dossier.ts";

export function Held() {
  const { page, layout, readings, url, nameOf, ask, showCell } = useDossier();
  if (!page.held.length) return null;
  const waiting = page.held.some(({ position }) => position > page.noted);
  const verdict = statusName(page.verdict_with_held ?? "undetermined");
  const note = () =>
    ask({
      title: t("不予更正", "Leave the report as it is"),
      body: (
        <p>
          {t(
            "这些数据仍然保留，以后也可以发起更正。",
            "The readings are kept, and an amendment can still be opened.",
          )}
        </p>
      ),
      reason: t("理由", "Reason"),
      confirm: t("确认", "Confirm"),
      work: (reason) => post(`${url}/note-held`, { version: page.version, reason }),
    });
  return (
    <Panel
      title={t("批准后到达的数据", "Readings that came after approval")}
      note={t(
        `未计入报告。若纳入，整批结论为：${verdict}。`,
        `They are not in the report. With them the verdict would be: ${verdict}.`,
      )}
      actions={waiting && <Button onClick={note}>{t("不予更正", "Leave the report as it is")}</Button>}
    >
      <div class="desk-scroll desk-held">
        <table class="table">
          <thead>
            <tr>
              <th>{t("位置", "Cell")}</th>
              <th>{t("报告所用", "In the report")}</th>
              <th>{t("迟到的值", "Late value")}</th>
              <th>{t("记录人与理由", "By, and why")}</th>
              <th>{t("到达时间", "Arrived")}</th>
              <th>{t("处理", "Dealt with")}</th>
            </tr>
          </thead>
          <tbody>
            {page.held.map(({ id, path, value, author, reason, received_at, position }) => (
              <tr key={id}>
                <th scope="row">
                  <button type="button" class="desk-link" onClick={() => showCell(path)}>
                    {placeName(layout, path)}
                  </button>
                </th>
                <td>{readings.has(path) ? valueName(layout, path, readings.get(path)!) : "—"}</td>
                <td>
                  <b>{valueName(layout, path, value)}</b>
                </td>
                <td>{[nameOf(author), reason].filter(Boolean).join(" · ")}</td>
                <td class="desk-tight">{dateTime(received_at)}</td>
                <td>
                  {position > page.noted ? (
                    <Badge tone="warn" icon="clock">
                      {t("待处理", "Waiting")}
                    </Badge>
                  ) : (
                    <Badge tone="neutral">{t("不予更正", "Left out")}</Badge>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
