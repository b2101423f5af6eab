import { t } from "../i18n.ts";
import { Button, Notice, PageHeader } from "../ui/index.ts";
import { isIos, isTooOld } from "./platform.ts";

export interface Obstacle {
  cause: string;
  remedy: string;
}

/** Why this browser cannot be trusted with a day's readings, if there is a reason. */
export function obstacle(): Obstacle | null {
  if (/MicroMessenger|wxwork|DingTalk|AlipayClient|\bQQ\/|Lark\//i.test(navigator.userAgent)) {
    return {
      cause: t(
        "这是微信等应用的内置浏览器：没有信号时打不开，记录还可能被清理掉。",
        "This is the browser inside WeChat or a similar app. It will not open without a signal, and may clear what you record.",
      ),
      remedy: t(
        "请点右上角的“…”，选择“在浏览器打开”。",
        "Tap the three dots at the top right and choose Open in browser.",
      ),
    };
  }
  if (!isSecureContext) {
    return {
      cause: t(
        "这个地址以 http:// 开头，浏览器不允许它离线运行和保存读数。",
        "This address begins with http://, from which browsers neither run offline nor keep readings.",
      ),
      remedy: t(
        "请改用 https:// 地址。管理员用 tianjian serve --lan 启动服务器后，扫描终端上的二维码即可。",
        "Use the https:// address. Once the admin starts the server with tianjian serve --lan, scan the QR code in its terminal.",
      ),
    };
  }
  if (isTooOld()) {
    return {
      cause: t(
        "这个浏览器版本太旧，田检没有在它上面验证过，可能卡住或存不下读数。",
        "This browser is too old. Tianjian is not tested in it, and may hang or fail to keep readings.",
      ),
      remedy: isIos()
        ? t(
            "请把系统更新到 iOS 16.4 或更高版本，或换一部手机。",
            "Update to iOS 16.4 or later, or use another phone.",
          )
        : t(
            "请更新浏览器：需要 Chrome 103（或同版本内核的 Edge、华为等浏览器）、Safari 16.4、Firefox 128 或更高版本。",
            "Update the browser to at least Chrome 103 (or Edge, Huawei or another browser built on it), Safari 16.4 or Firefox 128.",
          ),
    };
  }
  const needs = [navigator.serviceWorker, navigator.locks, window.indexedDB, window.WebAssembly];
  if (needs.every(Boolean)) return null;
  return {
    cause: t(
      "这个浏览器不支持离线运行：可能处于无痕模式或锁定模式。",
      "This browser cannot run offline: it may be in private or lockdown mode.",
    ),
    remedy: t(
      "请退出该模式，或改用新版的 Chrome、Edge、Safari 或华为浏览器。",
      "Leave that mode, or use a recent Chrome, Edge, Safari or Huawei Browser.",
    ),
  };
}

export function Unfit({ cause, remedy, onIgnore }: Obstacle & { onIgnore: () => void }) {
  return (
    <main class="page narrow">
      <PageHeader title={t("请不要在这里记录试验", "Do not record a trial here")} />
      <Notice tone="bad">{cause}</Notice>
      <section class="card stack">
        <h2>{t("怎么办", "What to do")}</h2>
        <p>{remedy}</p>
        <p class="muted small">
          {t("当前地址：", "This address: ")}
          <code class="selectable">{location.href}</code>
        </p>
      </section>
      <Button onClick={onIgnore}>{t("我只在联网时查看，继续", "I only need it online: go on")}</Button>
    </main>
  );
}
