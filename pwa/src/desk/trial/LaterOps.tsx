/** Ops that came after a lead last acted, each beside what the lead saw then. */
import { useMemo, useState } from "preact/hooks";
import { post } from "../../http.ts";
import { dateTime, say, t } from "../../i18n.ts";
import { merge } from "../../store/index.ts";
import { Badge, Button } from "../../ui/index.ts";
import { Panel } from "../parts.tsx";
import { placeName, useDossier, valueName, type Op } from "./dossier.ts";

const AT_FIRST = 50;

/** `ops` end the trial's log. */
function OpTable({ ops, held }: { ops: Op[]; held?: boolean }) {
  const { page, layout, nameOf, showCell } = useDossier();
  const [whole, setWhole] = useState(false);
  const first = ops.reduce((least, op) => Math.min(least, op.position), Infinity);
  const before = useMemo(
    () =>
      merge(
        new Map(),
        [...page.ops, ...page.displaced].filter(({ position }) => position < first),
      ),
    [page, first],
  );
  const former = (path: string) =>
    [...new Set(before.get(path)?.live.map(({ value }) => valueName(layout, path, value)))].join(" / ");
  return (
    <div class="desk-scroll desk-held">
      <table class="table desk-later">
        <thead>
          <tr>
            <th>{t("位置", "Cell")}</th>
            <th>{t("原值", "Before")}</th>
            <th>{t("新值", "New value")}</th>
            <th>{t("记录人与理由", "By, and why")}</th>
            <th>{t("到达时间", "Arrived")}</th>
            {held && <th>{t("处理", "Dealt with")}</th>}
          </tr>
        </thead>
        <tbody>
          {(whole ? ops : ops.slice(0, AT_FIRST)).map(
            ({ id, path, value, author, reason, received_at, position }) => (
              <tr key={id}>
                <th scope="row">
                  <button type="button" class="desk-link" onClick={() => showCell(path)}>
                    {placeName(layout, path)}
                  </button>
                </th>
                <td>{former(path) || "—"}</td>
                <td>
                  <b>{valueName(layout, path, value)}</b>
                </td>
                <td>{[nameOf(author), reason].filter(Boolean).join(" · ")}</td>
                <td class="desk-tight">{dateTime(received_at)}</td>
                {held && (
                  <td>
                    {position > page.noted ? (
                      <Badge tone="warn" icon="clock">
                        {t("待处理", "Waiting")}
                      </Badge>
                    ) : (
                      <Badge tone="neutral">{t("不予采用", "Left out")}</Badge>
                    )}
                  </td>
                )}
              </tr>
            ),
          )}
        </tbody>
      </table>
      {!whole && ops.length > AT_FIRST && (
        <Button kind="quiet" wide onClick={() => setWhole(true)}>
          {t(`显示全部 ${ops.length} 条`, `Show all ${ops.length}`)}
        </Button>
      )}
    </div>
  );
}

/** They count for nothing unless the lead amends the report or restores the trial. */
export function Held() {
  const { page, url, ask } = useDossier();
  if (!page.held.length) return null;
  const waiting = page.held.some(({ position }) => position > page.noted);
  const conclusion = page.conclusion_with_held ? say(page.conclusion_with_held) : "";
  const leaveOut = t("不予采用", "Leave them out");
  const note = () =>
    ask({
      title: leaveOut,
      body: (
        <p>
          {t("这些数据仍然保留，以后还可以纳入。", "The readings are kept, and can still be admitted later.")}
        </p>
      ),
      reason: t("理由", "Reason"),
      confirm: t("确认", "Confirm"),
      work: (reason) => post(`${url}/note-held`, { version: page.version, reason }),
    });
  return (
    <Panel
      title={
        page.cancelled
          ? t("作废后到达的数据", "Readings that came after cancellation")
          : t("批准后到达的数据", "Readings that came after approval")
      }
      note={t(`尚未计入。若纳入：${conclusion}`, `They are not counted. With them: ${conclusion}`)}
      actions={waiting && <Button onClick={note}>{leaveOut}</Button>}
    >
      <OpTable ops={page.held} held />
    </Panel>
  );
}

/** Spares a second review from reading the whole trial again. */
export function Changes() {
  const { page, open } = useDossier();
  const [since, title] = page.review_stale
    ? [page.reviewed, t("审核后的改动", "Changes since the review")]
    : page.amendment
      ? [page.approved, t("上次批准后的改动", "Changes since the last approval")]
      : [page.returned, t("退回后的改动", "Changes since the return")];
  const ops = open && since ? page.ops.filter(({ position }) => position > since.position) : [];
  return ops.length ? (
    <Panel title={title}>
      <OpTable ops={ops} />
    </Panel>
  ) : null;
}
