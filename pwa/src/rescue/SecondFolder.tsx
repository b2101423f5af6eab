/** A backup folder off the store's disk, which the admin chooses. */
import { useState } from "preact/hooks";
import { put, remove } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, Failure, Notice, TextField, useAction } from "../ui/index.ts";
import { lastBackup, uncopied } from "./words.ts";

const ROUTE = "/api/v1/store/second-folder";

interface Props {
  status: Schema["StoreStatus"];
  reload: () => void;
}

export function SecondFolder({ status, reload }: Props) {
  const { second } = status;
  const giveUp = useAction();
  return (
    <section class="card stack" aria-labelledby="store-second">
      <h2 id="store-second">{t("第二备份目录", "Second backup folder")}</h2>
      {status.on_one_disk && status.database === "sqlite" && (
        <Notice tone="warn">
          <strong>{t("备份和数据在同一块磁盘上", "Backups lie on the store's own disk")}</strong>
          <p>
            {t(
              "这块磁盘坏了，数据和备份会一起丢失。请选 U 盘、另一块硬盘或网络共享上的目录。",
              "If that disk fails, both are lost. Choose a folder on a USB drive, another disk or a network share.",
            )}
          </p>
        </Notice>
      )}
      {second ? (
        <>
          <p class="store-file">{second.folder}</p>
          <Condition second={second} backedUp={status.database === "sqlite"} />
          <Failure error={giveUp.error} />
          <Button busy={giveUp.busy} onClick={() => giveUp.run(() => remove(ROUTE).then(reload))}>
            {t("停用或更换（已有的备份保留）", "Stop or change (its backups stay)")}
          </Button>
        </>
      ) : (
        <Choice status={status} reload={reload} />
      )}
    </section>
  );
}

function Condition({ second, backedUp }: { second: Schema["SecondFolder"]; backedUp: boolean }) {
  if (!second.plugged_in) {
    return (
      <Notice tone="bad">
        {t(
          "找不到这个目录。请接好磁盘；接好后十分钟内会自动补上备份。",
          "The folder is not there. Plug its disk in, and it catches up within ten minutes.",
        )}
      </Notice>
    );
  }
  const behind = second.backup_overdue || second.reports_uncopied > 0;
  return (
    <Notice tone={behind ? "bad" : "good"}>
      {backedUp && <strong>{lastBackup(second.backup_age_s)}</strong>}
      <p>
        {second.reports_uncopied
          ? uncopied(second.reports_uncopied)
          : t("已签发的报告在这里都有副本。", "It has a copy of every issued report.")}
      </p>
      {second.backup_overdue && <p>{t("请点“立即备份”查看原因。", "Back up now to see why.")}</p>}
    </Notice>
  );
}

function Choice({ status, reload }: Props) {
  const [folder, setFolder] = useState("");
  const choose = useAction();
  function submit(event: Event) {
    event.preventDefault();
    void choose.run(() => put(ROUTE, { folder }).then(reload));
  }
  return (
    <form class="stack" onSubmit={submit}>
      <TextField
        label={t("目录的完整路径", "Full path of the folder")}
        hint={t(
          "是运行田检的那台电脑上的路径，例如 E:\\田检备份。备份不加密，请妥善保管那块磁盘。",
          "On the computer that runs Tianjian, such as E:\\backups. Backups are not encrypted: keep that disk safe.",
        )}
        value={folder}
        onValue={setFolder}
        maxLength={500}
        autocomplete="off"
        spellcheck={false}
        required
      />
      {status.other_disks.length > 0 && (
        <div class="store-disks" role="group" aria-labelledby="store-disks">
          <span id="store-disks" class="muted small">
            {t("那台电脑的其他磁盘：", "Its other disks:")}
          </span>
          {status.other_disks.map((disk) => (
            <Button key={disk} class="store-file" onClick={() => setFolder(disk)}>
              {disk}
            </Button>
          ))}
        </div>
      )}
      <Failure error={choose.error} />
      <Button type="submit" kind="primary" busy={choose.busy}>
        {t("使用这个目录", "Use this folder")}
      </Button>
    </form>
  );
}
