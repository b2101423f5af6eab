import { useState } from "preact/hooks";
import { get, query } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Dialog, Failure, Loading, TextField, useLoad } from "../ui/index.ts";
import { standardName } from "./standards.ts";

export type Picked = Schema["InboxRow"];

const SHOWN = 20;

export function trialName(trial: Picked): string {
  return [trial.product, trial.model].filter(Boolean).join(" ") || standardName(trial.standard);
}

export function trialFacts(trial: Picked): string {
  return [trial.date, trial.maker, trial.place, trial.id.slice(0, 8)].filter(Boolean).join(" · ");
}

export function TrialPicker({ onPick, onClose }: { onPick: (trial: Picked) => void; onClose: () => void }) {
  const [search, setSearch] = useState("");
  const { data, error, reload } = useLoad(
    (signal) => get<Schema["Inbox"]>(`/api/v1/trials${query({ search, limit: SHOWN })}`, signal),
    [search],
  );
  const pick = (trial: Picked) => {
    onPick(trial);
    onClose();
  };
  return (
    <Dialog title={t("选择试验", "Choose a trial")} onClose={onClose} wide>
      <TextField
        type="search"
        maxLength={200}
        label={t("搜索型号、单位或地点", "Search for a model, a maker or a place")}
        value={search}
        onValue={setSearch}
      />
      <Failure error={error} retry={reload} />
      {!data && !error && <Loading />}
      {data?.total === 0 && <p class="muted">{t("没有符合的试验。", "No trial matches.")}</p>}
      {!!data?.trials.length && (
        <ul class="list files-trials">
          {data.trials.map((trial) => (
            <li key={trial.id}>
              <button type="button" class="list-row" onClick={() => pick(trial)}>
                <span class="grow">
                  <strong>{trialName(trial)}</strong>
                  <br />
                  <span class="muted small">{trialFacts(trial)}</span>
                </span>
              </button>
            </li>
          ))}
        </ul>
      )}
      {data && data.total > SHOWN && (
        <p class="muted small">
          {t(`共 ${data.total} 项，只列出最近的 ${SHOWN} 项。`, `The latest ${SHOWN} of ${data.total}.`)}
        </p>
      )}
    </Dialog>
  );
}
