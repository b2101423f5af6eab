/** One cell's ops, the newest first: who, on which device, when and why. */
import { dateTime, say, t } from "../../i18n.ts";
import { evidence, locate } from "../../layout/cells.ts";
import { usable } from "../../layout/values.ts";
import { Badge, Button, Dialog, Notice } from "../../ui/index.ts";
import { askToCorrect, isClerical } from "../trial/ClericalDialog.tsx";
import { askForComment, canComment } from "../trial/comments.ts";
import { placeName, sourceName, useDossier, valueName, type Op } from "../trial/dossier.ts";
import { Photo } from "./Pictures.tsx";
import { Evidence } from "./Sheet.tsx";

function Entry({ op }: { op: Op }) {
  const { page, layout, cells, nameOf } = useDossier();
  const cell = cells.get(op.path);
  const held = page.held.includes(op);
  const live = cell?.live.includes(op);
  const value = valueName(layout, op.path, op.value);
  return (
    <li class="desk-op">
      <p class="row">
        <span class="grow desk-op-value">{live || held ? <b>{value}</b> : <s>{value}</s>}</span>
        {held && <Badge tone="warn">{t("迟到，未计入", "Late, not counted")}</Badge>}
        {live &&
          (cell?.conflict ? (
            <Badge tone="warn">{t("冲突", "In conflict")}</Badge>
          ) : (
            <Badge tone="good">{t("现行值", "Current")}</Badge>
          ))}
        {!live && !held && <Badge tone="neutral">{t("已被替换", "Replaced")}</Badge>}
      </p>
      <p>{[nameOf(op.author), op.device, sourceName(op, nameOf)].filter(Boolean).join(" · ")}</p>
      {op.reason && <p>{t("理由：", "Reason: ") + op.reason}</p>}
      <p class="muted small">
        {t(
          `设备时间 ${dateTime(op.at)} · 到达 ${dateTime(op.received_at)}`,
          `Device clock ${dateTime(op.at)} · arrived ${dateTime(op.received_at)}`,
        )}
      </p>
    </li>
  );
}

export function History({ path, onClose }: { path: string; onClose: () => void }) {
  const dossier = useDossier();
  const { page, layout, cells, readings } = dossier;
  const ops = [...(cells.get(path)?.history ?? []), ...page.held.filter((op) => op.path === path)].reverse();
  const cell = locate(layout, path);
  const value = readings.get(path);
  const stored = cell && value !== undefined ? usable(cell.field, value) : "";
  const photos = evidence(layout, path)?.kind === "photo" ? ops.flatMap((op) => op.value ?? []) : [];
  const about = placeName(layout, path);
  const correctable = dossier.open && isClerical(dossier, path);
  return (
    <Dialog
      title={about}
      onClose={onClose}
      actions={
        (correctable || canComment(dossier)) && (
          <>
            {correctable && (
              <Button onClick={() => askToCorrect(dossier, [path])}>{t("更正", "Correct")}</Button>
            )}
            {canComment(dossier) && (
              <Button icon="edit" onClick={() => askForComment(dossier, { about, path })}>
                {t("对此数据写意见", "Comment on this reading")}
              </Button>
            )}
          </>
        )
      }
    >
      <p class="muted small desk-trace-top" tabIndex={0}>
        <code>{path}</code>
      </p>
      {typeof stored !== "string" && <Notice tone="warn">{say(stored.text)}</Notice>}
      {ops.length ? (
        <ol class="list">
          {ops.map((op) => (
            <Entry key={op.id} op={op} />
          ))}
        </ol>
      ) : (
        <p>{t("这里还没有记录。", "Nothing has been recorded here.")}</p>
      )}
      {[...new Set(photos)].map((digest) => (
        <Photo key={digest} path={path} digest={digest} />
      ))}
      {cell && <Evidence table={cell.table} scope={cell.scope} field={cell.field} />}
    </Dialog>
  );
}
