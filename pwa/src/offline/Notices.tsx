import { useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { place } from "../store/index.ts";
import { Button, Notice, useAction } from "../ui/index.ts";
import { applyUpdate, offline, refresh, updateWaiting } from "./installation.ts";
import { storageLasts } from "./lasting.ts";
import { isWebKit } from "./platform.ts";
import { obstacle } from "./Unfit.tsx";

export function UpdateNotice() {
  const { run, busy } = useAction();
  const [blocked, setBlocked] = useState(false);
  if (!updateWaiting.value) return null;
  return (
    <Notice tone="info">
      <p>
        {blocked
          ? t("请先关闭田检的其他窗口，再更新。", "Close Tianjian's other windows first, then update.")
          : t(
              "新版本已下载。更新不影响已保存的读数。",
              "A new version is ready. Updating keeps every saved reading.",
            )}
      </p>
      <Button busy={busy} onClick={() => run(async () => setBlocked(!(await applyUpdate())))}>
        {t("现在更新", "Update now")}
      </Button>
    </Notice>
  );
}

/** What stands between this device and starting with no network, or null if nothing does. */
export function offlineAdvice(): string | null {
  const found = obstacle();
  if (found) return `${found.cause}${t("", " ")}${found.remedy}`;
  switch (offline.value) {
    case "ready":
      return null;
    case "refused":
      return t(
        "浏览器不允许田检离线运行。请先安装并信任实验室的证书（不要跳过证书警告），并退出无痕模式。",
        "The browser will not let Tianjian run offline. Install and trust the lab's certificate, rather than skipping its warning, and leave private mode.",
      );
    case "interrupted":
      return t(
        "田检还没有完整下载到本机，没有网络时打不开。请连上办公室的网络。",
        "Tianjian is not wholly on this device yet, and will not open without a network. Join the office network.",
      );
    default:
      return t("正在下载，请先不要离开网络。", "Downloading. Stay on the network for now.");
  }
}

export function OfflineNotice() {
  const { run, busy } = useAction();
  if (offline.value === "unknown" || !offlineAdvice()) return null;
  if (offline.value === "preparing") return <Notice tone="info">{offlineAdvice()}</Notice>;
  return (
    <Notice tone="bad">
      <p>{offlineAdvice()}</p>
      {offline.value === "interrupted" && (
        <Button busy={busy} onClick={() => run(refresh)}>
          {t("重试", "Try again")}
        </Button>
      )}
    </Notice>
  );
}

/** Why readings may not be safe here although they are saved, or null. */
export function storageDoubt(): string | null {
  // From iOS 16.4 it has files, outside private mode. The build of SQLite for IndexedDB can hang its compiler.
  if (isWebKit() && place.value === "indexeddb") {
    return t(
      "这个浏览器不提供文件存储，田检可能很慢或卡住。请退出无痕浏览，并使用 iOS 16.4 或更高版本的 Safari。",
      "This browser offers no file storage, so Tianjian may be slow or hang. Leave private browsing, and use Safari on iOS 16.4 or later.",
    );
  }
  if (storageLasts.value) return null;
  return t(
    "还不能确定读数在关闭浏览器后仍会保留：无痕模式会全部清除。下田前请把田检安装到桌面，或在同步完后完全退出浏览器，再打开一次。",
    "It is not yet known that readings outlast closing this browser: private mode erases them all. Before going to the field, install Tianjian, or sync, quit the browser and open it once more.",
  );
}

export function StorageNotice() {
  const doubt = storageDoubt();
  return doubt && !obstacle() ? <Notice tone="warn">{doubt}</Notice> : null;
}
