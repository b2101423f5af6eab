import { useState } from "preact/hooks";
import { get, post, query } from "../../http.ts";
import { t } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";
import { Dialog, Failure, Notice, TextField, useLoad } from "../../ui/index.ts";
import { StateBadge } from "../badges.tsx";
import { trialName } from "../inbox/TrialList.tsx";
import { Confirm, REASON_LENGTH, useStep } from "./Ask.tsx";
import { placeName, useDossier } from "./dossier.ts";

const MOST_NAMED = 5;

function Preview({ preview: { added, same, conflicts } }: { preview: Schema["MergePreview"] }) {
  const { layout } = useDossier();
  return (
    <Notice tone={conflicts.length ? "warn" : "info"}>
      <p>
        {t(
          `将新增 ${added} 个数据；${same} 个相同；${conflicts.length} 处将成为冲突。`,
          `Readings: ${added} new, ${same} the same, ${conflicts.length} that will be in conflict.`,
        )}
      </p>
      {conflicts.slice(0, MOST_NAMED).map((path) => (
        <p key={path} class="small">
          {placeName(layout, path)}
        </p>
      ))}
      {conflicts.length > MOST_NAMED && <p>…</p>}
    </Notice>
  );
}

export function MergeDialog({ onClose }: { onClose: () => void }) {
  const { page, url } = useDossier();
  const [search, setSearch] = useState("");
  const [absorb, setAbsorb] = useState("");
  const [reason, setReason] = useState("");
  const found = useLoad(
    (signal) => get<Schema["Inbox"]>(`/api/v1/trials${query({ standard: page.standard, search })}`, signal),
    [search],
  );
  const preview = useLoad(
    async (signal) => (absorb ? get<Schema["MergePreview"]>(`${url}/merge/${absorb}`, signal) : undefined),
    [absorb],
  );
  const { submit, busy, error } = useStep(() => post(`${url}/merge`, { absorb, reason }), onClose);
  const others = found.data?.trials.filter(({ id, report }) => id !== page.id && !report);
  const find = (words: string) => {
    setSearch(words);
    setAbsorb("");
  };
  return (
    <Dialog
      title={t("把另一项试验并入本试验", "Merge another trial into this one")}
      onClose={onClose}
      onSubmit={submit}
      actions={
        <Confirm
          label={t("确认合并", "Merge them")}
          disabled={!preview.data || !reason.trim()}
          {...{ busy, onClose }}
        />
      }
    >
      <p class="muted">
        {t(
          "记录人和修改历史都会保留，不同的数值成为冲突。两边的样机编号须指同一台机器。合并不能撤销。",
          "Authors and history are kept, and differing values become conflicts. A machine's number must mean the same machine in both. It cannot be undone.",
        )}
      </p>
      <TextField
        label={t("查找试验", "Find the trial")}
        type="search"
        maxLength={200}
        value={search}
        onValue={find}
      />
      <div
        class="list desk-candidates"
        role="radiogroup"
        aria-label={t("要并入的试验", "The trial to absorb")}
      >
        {others?.map((trial) => (
          <label key={trial.id} class="list-row">
            <input
              type="radio"
              name="absorb"
              checked={absorb === trial.id}
              onChange={() => setAbsorb(trial.id)}
            />
            <span class="grow">
              {trialName(trial)}
              <br />
              <span class="muted small">
                {[trial.maker, trial.date, trial.place, trial.id.slice(0, 8)].filter(Boolean).join(" · ")}
              </span>
            </span>
            <StateBadge state={trial.state} />
          </label>
        ))}
        {others?.length === 0 && (
          <p class="list-row muted">{t("没有可以并入的试验。", "No trial can be merged in.")}</p>
        )}
      </div>
      {preview.data && <Preview preview={preview.data} />}
      <TextField label={t("理由", "Reason")} maxLength={REASON_LENGTH} value={reason} onValue={setReason} />
      <Failure error={error ?? preview.error ?? found.error} />
    </Dialog>
  );
}
