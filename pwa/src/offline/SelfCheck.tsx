import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { byteSize, explain, t } from "../i18n.ts";
import { type Room, roomFor } from "../room.ts";
import { store } from "../store/index.ts";
import { Badge, Button, Loading, Notice, PageHeader, type Tone, useLoad } from "../ui/index.ts";
import { device } from "./device.ts";
import { useEngineCheck } from "./EngineCheck.tsx";
import { checkFiles } from "./installation.ts";
import { offlineAdvice, storageDoubt, UpdateNotice } from "./Notices.tsx";
import { askToPersist, install, installOffer, isIos, isPersistent, onHomeScreen } from "./platform.ts";
import { SaveFile } from "./SaveFile.tsx";
import { lastSync, SyncNow, SyncTrouble, unsyncedWords } from "./SyncStatus.tsx";

/** A day's photos, with room to spare. */
const ROOMY = 200e6;

interface Check {
  name: string;
  /** "bad" keeps the device from going to the field. */
  tone: Tone;
  finding: string;
  advice?: string | null;
  action?: ComponentChildren;
}

type Storage = Room & { persistent: boolean; failure: unknown };

async function inspectStorage(): Promise<Storage> {
  const failure = await store.ready.then(
    () => null,
    (error: unknown) => error,
  );
  return { ...(await roomFor(ROOMY)), persistent: await isPersistent(), failure };
}

function startChecks(): Check[] {
  const advice = offlineAdvice();
  const forms = store.layouts.value.length;
  const person = store.current.value;
  return [
    {
      name: t("离线启动", "Starts offline"),
      tone: advice ? "bad" : "good",
      finding: advice ? t("未就绪", "Not ready") : t("已就绪", "Ready"),
      advice,
    },
    {
      name: t("记录人", "Recording as"),
      tone: person ? (person.expired ? "warn" : "good") : "bad",
      finding: person
        ? person.expired
          ? t("需重新登录", "Sign in again")
          : t("已登录", "Signed in")
        : t("未登录", "Not signed in"),
      advice: person?.displayName,
    },
    {
      name: t("记录表", "Forms"),
      tone: forms ? "good" : "bad",
      finding: forms ? t(`${forms} 个标准`, `Standards: ${forms}`) : t("还没有", "None yet"),
      advice: forms ? null : t("登录并同步一次即可。", "Sign in and sync once."),
    },
  ];
}

function roomWords({ used = 0, free, enough }: Room): string | null {
  if (enough === undefined) return null;
  const size = byteSize(free ?? ROOMY);
  const bound = enough ? t(`${size} 以上`, `over ${size}`) : t(`${size} 以下`, `under ${size}`);
  const left = free === undefined ? bound : size;
  return t(`已用 ${byteSize(used)}，还可用 ${left}`, `${byteSize(used)} used, ${left} free`);
}

function storageChecks({ persistent, failure, ...room }: Storage, lookAgain: () => void): Check[] {
  const tight = room.enough === false;
  const doubt = storageDoubt();
  const installed = onHomeScreen();
  const howToInstall = isIos()
    ? t("在 Safari 中点“分享”，再点“添加到主屏幕”。", "In Safari, tap Share, then Add to Home Screen.")
    : t(
        "在浏览器菜单中选择“安装应用”或“添加到桌面”。",
        "Choose Install app, or Add to home screen, in the browser's menu.",
      );
  return [
    {
      name: t("本机存储", "Storage"),
      tone: failure ? "bad" : tight ? "warn" : "good",
      finding: failure
        ? t("打不开", "Cannot be opened")
        : tight
          ? t("空间不多", "Little room")
          : t("正常", "Working"),
      advice: failure ? explain(failure) : roomWords(room),
    },
    {
      name: t("关闭后保留", "Outlasts closing"),
      tone: doubt ? "warn" : "good",
      finding: doubt ? t("未确认", "Not known") : t("已确认", "Confirmed"),
      advice: doubt,
    },
    {
      name: t("持久存储", "Persistent storage"),
      tone: persistent ? "good" : "warn",
      finding: persistent ? t("已获准", "Granted") : t("未获准", "Not granted"),
      advice: persistent
        ? null
        : t(
            "空间不足时浏览器可能清除数据。安装到桌面后通常会获准。",
            "The browser may clear the data when space runs short. It usually agrees once the app is installed.",
          ),
      action: !persistent && (
        <Button onClick={() => askToPersist().then(lookAgain)}>{t("再次申请", "Ask again")}</Button>
      ),
    },
    {
      name: t("安装到桌面", "On the home screen"),
      tone: installed ? "good" : "warn",
      finding: installed ? t("已安装", "Installed") : t("在浏览器中", "In a browser"),
      advice: installed || installOffer.value ? null : howToInstall,
      action: installOffer.value && <Button onClick={install}>{t("安装", "Install")}</Button>,
    },
  ];
}

export function SelfCheck() {
  const storage = useLoad(inspectStorage, []);
  // As an input of the load, each sync would empty the screen and close its dialogs.
  useEffect(() => void (storage.data && storage.reload()), [store.status.value.lastSync]);
  useEffect(() => void checkFiles(), []);
  const engine = useEngineCheck();
  const checks = storage.data && [
    ...startChecks(),
    ...engine,
    ...storageChecks(storage.data, storage.reload),
  ];
  return (
    <main class="page narrow">
      <PageHeader title={t("本机自检", "Self-check")} back="/" />
      <UpdateNotice />
      {!checks ? (
        <Loading />
      ) : (
        <>
          {checks.some(({ tone }) => tone === "bad") ? (
            <Notice tone="bad">
              {t("本机还不能下田，请先处理下列问题。", "This device is not ready for the field.")}
            </Notice>
          ) : storageDoubt() ? (
            <Notice tone="warn">
              {t(
                "本机能离线运行，但还不能确定读数存得住，见下。",
                "This device runs offline, but may not keep its readings. See below.",
              )}
            </Notice>
          ) : (
            <Notice tone="good">{t("本机可以离线记录。", "This device can record offline.")}</Notice>
          )}
          <ul class="list">
            {checks.map(({ name, tone, finding, advice, action }) => (
              <li key={name} class="self-check">
                <strong>{name}</strong>
                <Badge tone={tone}>{finding}</Badge>
                {advice && <p class="muted small">{advice}</p>}
                {action}
              </li>
            ))}
          </ul>
        </>
      )}
      {storage.data && !storage.data.failure && (
        <section class="card stack">
          <h2>{unsyncedWords()}</h2>
          <p class="muted">{lastSync()}</p>
          <SyncTrouble />
          <SyncNow />
          <SaveFile />
        </section>
      )}
      <p class="muted small">
        {t("服务器：", "Server: ")}
        {location.origin}
        {device.value && ` · ${t("设备：", "Device: ")}${device.value}`}
      </p>
    </main>
  );
}
