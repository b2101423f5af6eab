/** The self-check's line on the findings engine. A phone can go to the field without it, so it is never "bad". */
import { useEffect, useState } from "preact/hooks";
import { fetchFailure, held, mend, offered, progress, switchedOn } from "../engine/keeping.ts";
import { tryAgain, tryOut } from "../engine/provisional.ts";
import { startFailure } from "../engine/running.ts";
import { explain, t } from "../i18n.ts";
import { store } from "../store/index.ts";
import { Button, DangerDialog, type Tone, useLoad } from "../ui/index.ts";
import { offline } from "./installation.ts";

type Line = [tone: Tone, finding: string, advice?: string, retry?: () => void];

/** It asks before it deletes the engine, which one stray touch would otherwise cost a crew for the day. */
function Switch() {
  const [asking, setAsking] = useState(false);
  const close = () => setAsking(false);
  if (!switchedOn.value)
    return (
      <Button onClick={() => (switchedOn.value = true)}>{t("在本机打开初判", "Switch it on here")}</Button>
    );
  return (
    <>
      <Button onClick={() => setAsking(true)}>{t("在本机关闭初判", "Switch it off here")}</Button>
      {asking && (
        <DangerDialog
          title={t("在本机关闭初判？", "Switch findings off here?")}
          onClose={close}
          label={t("关闭初判", "Switch off")}
          onConfirm={() => (close(), (switchedOn.value = false))}
        >
          <p>
            {t(
              "初判程序将从本机删除，再打开时要联网重新下载。读数不受影响。",
              "The findings engine is deleted from this device, and needs the network to come back. No reading is affected.",
            )}
          </p>
        </DangerDialog>
      )}
    </>
  );
}

export function useEngineCheck() {
  const [offer, appKept] = [offered.value, offline.value === "ready"];
  useEffect(() => void (appKept && mend()), [offer, appKept, switchedOn.value]);
  const trial = useLoad(async (wanted) => held.peek() && tryOut(wanted), [held.value, startFailure.value]);

  function line(): Line {
    if (!offer)
      return [
        "neutral",
        t("不提供", "Not offered"),
        t("实验室对试验员关闭了初判。", "The lab has switched it off for testers."),
      ];
    if (!switchedOn.value) return ["neutral", t("本机已关闭", "Off here")];
    const without = t("没有它也能照常记录。", " Recording works without it.");
    if (progress.value !== null)
      return ["warn", t("正在下载", "Downloading") + ` ${Math.round(100 * progress.value)}%`, without];
    if (!held.value) {
      const why = fetchFailure.value ? explain(fetchFailure.value).replace(/[。.]?$/, t("。", ".")) : "";
      return ["warn", t("还没有下载", "Not downloaded"), why + without, appKept ? mend : undefined];
    }
    if (trial.error) {
      const again = () => (tryAgain(), trial.reload());
      return ["warn", t("无法运行", "Does not run"), `${without} (${(trial.error as Error).message})`, again];
    }
    if (!trial.data) return ["info", t("正在试运行", "Trying it")];
    return ["good", t("已就绪", "Ready"), t("已在本机试运行。", "It has been tried on this device.")];
  }

  if (!store.engine.value?.runtime.length) return [];
  const [tone, finding, advice, retry] = line();
  const action = offer && (
    <div class="row">
      <Switch />
      {/* Last: it goes when a download starts by itself, and nothing must slide into its place. */}
      {retry && <Button onClick={() => retry()}>{t("重试", "Try again")}</Button>}
    </div>
  );
  return [{ name: t("初判", "Provisional findings"), tone, finding, advice, action }];
}
