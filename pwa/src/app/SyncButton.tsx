/** The bar's count of what is unsent. It opens as a dialog, so entry keeps its place. */
import { t } from "../i18n.ts";
import { SaveFile } from "../offline/SaveFile.tsx";
import {
  awaited,
  lastSync,
  SyncNow,
  SyncTrouble,
  unsyncedCount,
  unsyncedWords,
} from "../offline/SyncStatus.tsx";
import { store } from "../store/index.ts";
import { Dialog, Icon, type IconName, LinkButton, useLoad } from "../ui/index.ts";
import { useOpenHere } from "./useOpenHere.ts";

function state(): { name: string; icon: IconName; words: string } {
  const { error, progress, rejected, unsynced, unsyncedPhotos } = store.status.value;
  if (rejected.length || awaited().length || (error && error.code !== "offline")) {
    return { name: "trouble", icon: "warning", words: t("需要处理", "needs attention") };
  }
  const name = unsynced || unsyncedPhotos ? "pending" : "done";
  if (error) return { name, icon: "offline", words: t("离线", "offline") };
  if (progress || name === "pending") return { name, icon: "sync", words: t("正在同步", "syncing") };
  return { name, icon: "check", words: t("已全部同步", "all synced") };
}

export function SyncButton() {
  const [open, setOpen] = useOpenHere();
  const opened = useLoad(() => store.ready.then(() => true), []);
  const { progress, unsyncedPhotos } = store.status.value;
  // A count of 0 from a database that is not open would be a false comfort.
  if (!opened.data) return null;
  const { name, icon, words } = state();
  return (
    <>
      <button type="button" class={`bar-button bar-sync bar-sync-${name}`} onClick={() => setOpen(true)}>
        <span class="bar-pill">
          <Icon name={icon} />
          {t("待同步", "Unsent")} {unsyncedCount()}
          {unsyncedPhotos > 0 && (
            <>
              <Icon name="camera" />
              <span class="visually-hidden">{t("，照片", ", photos")}</span> {unsyncedPhotos}
            </>
          )}
        </span>
        <span class="visually-hidden">{t(`，${words}`, `, ${words}`)}</span>
      </button>
      {progress && (
        <progress class="bar-progress" aria-hidden="true" value={progress.done} max={progress.total} />
      )}
      {open && (
        <Dialog title={t("同步", "Sync")} light onClose={() => setOpen(false)}>
          <div>
            <h3>{unsyncedWords()}</h3>
            <p class="muted">{lastSync()}</p>
          </div>
          <SyncTrouble />
          <SyncNow />
          <SaveFile />
          <LinkButton href="#/device">{t("本机自检", "Self-check")}</LinkButton>
        </Dialog>
      )}
    </>
  );
}
