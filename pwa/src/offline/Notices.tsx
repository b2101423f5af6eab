import { useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { Button, Notice, useAction } from "../ui/index.ts";
import { applyUpdate, offline, refresh, updateWaiting } from "./installation.ts";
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
