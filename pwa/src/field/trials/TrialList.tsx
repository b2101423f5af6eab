import { useState } from "preact/hooks";
import { t } from "../../i18n.ts";
import { store, type TrialSummary } from "../../store/index.ts";
import { Badge, CheckField, Icon, LinkButton, Notice, PageHeader, TextField } from "../../ui/index.ts";
import { trialLink } from "../links.ts";
import { leftHanded, speaking } from "../scratch.ts";
import { offlineVoice, speak } from "../speech.ts";
import { StateBadge } from "../trial/Standing.tsx";
import { TrialName, trialName } from "./TrialName.tsx";

const SEARCHED_FROM = 8;

const fold = (text: string) => text.normalize("NFKC").toLowerCase();

function Trials({ trials }: { trials: readonly TrialSummary[] }) {
  if (!trials.length) return null;
  return (
    <ul class="list">
      {trials.map((trial) => (
        <li key={trial.id}>
          <a class="list-row" href={trialLink(trial.id)}>
            <span class="grow">
              <TrialName standard={trial.standard} heading={trial.heading} />
              <span class="row">
                <StateBadge summary={trial} />
                {trial.unsynced > 0 && (
                  <Badge tone="warn" icon="sync">
                    {t("待同步", "Unsent")} {trial.unsynced}
                  </Badge>
                )}
              </span>
            </span>
            <Icon name="next" />
          </a>
        </li>
      ))}
    </ul>
  );
}

function Speaking() {
  const turn = (on: boolean) => {
    speaking.value = on;
    // An iPhone speaks later only if it has once spoken at a touch.
    if (on) speak(t("语音播报已打开", "Speech is on"));
  };
  return (
    <div>
      <CheckField
        label={t("语音播报读数和下一个测点", "Speak each reading and the next point")}
        value={speaking.value}
        onValue={turn}
      />
      {speaking.value && !offlineVoice() && (
        <Notice tone="warn">
          {t(
            "这部手机没有可离线使用的中文语音，不会播报。可在系统设置的“文字转语音”里安装。",
            "This phone has no English voice that works offline, and stays silent. Add one in its text-to-speech settings.",
          )}
        </Notice>
      )}
    </div>
  );
}

export function TrialList() {
  const [search, setSearch] = useState("");
  const all = store.trials.value;
  const words = fold(search).split(/\s+/);
  const found = all.filter(({ standard, heading }) => {
    const text = fold([...Object.values(trialName(standard, heading)), ...heading.values()].join(" "));
    return words.every((word) => text.includes(word));
  });
  const closed = found.filter((trial) => !trial.open);
  return (
    <main class="page narrow">
      <PageHeader title={t("我的试验", "My trials")} />
      <div class="field-pair">
        <LinkButton kind="primary" icon="add" href="#/new">
          {t("新建试验", "New trial")}
        </LinkButton>
        <LinkButton icon="person" href="#/join">
          {t("加入试验", "Join a trial")}
        </LinkButton>
      </div>
      {all.length >= SEARCHED_FROM && (
        <TextField type="search" label={t("查找", "Search")} value={search} onValue={setSearch} />
      )}
      {!found.length && (
        <p class="card muted">
          {all.length
            ? t("没有符合的试验。", "No trial matches.")
            : t(
                "还没有试验。新建一个，或加入同事的试验。分配给你的试验会在同步后出现。",
                "No trials yet. Begin one, or join a colleague's. Those assigned to you appear after a sync.",
              )}
        </p>
      )}
      <Trials trials={found.filter((trial) => trial.open)} />
      {closed.length > 0 && <h2>{t("已结束", "Closed")}</h2>}
      <Trials trials={closed} />
      <CheckField
        label={t("左手持机（确定键在左边）", "Left-handed keypad")}
        value={leftHanded.value}
        onValue={(on) => (leftHanded.value = on)}
      />
      <Speaking />
    </main>
  );
}
