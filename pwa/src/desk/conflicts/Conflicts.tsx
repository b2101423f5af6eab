import { useMemo, useState } from "preact/hooks";
import { post } from "../../http.ts";
import { t } from "../../i18n.ts";
import { Button, Failure, Notice, TextField } from "../../ui/index.ts";
import { REASON_LENGTH, useStep } from "../trial/Ask.tsx";
import { useDossier } from "../trial/dossier.ts";
import { DisputeTable, type Choice, type Choices } from "./DisputeTable.tsx";
import { disputes } from "./sides.ts";
import "./conflicts.css";

export function Conflicts() {
  const { layout, cells, url, open } = useDossier();
  const all = useMemo(() => disputes(layout, cells), [cells]);
  const [made, setMade] = useState<Choices>(new Map());
  const [reason, setReason] = useState("");
  // A choice lapses when its cell's ops change: the lead has not chosen among the new ones.
  const stands = ([path, { replaces }]: [string, Choice]) =>
    cells.get(path)?.conflict &&
    replaces.join() ===
      cells
        .get(path)
        ?.live.map(({ id }) => id)
        .join();
  const choices: Choices = new Map([...made].filter(stands));
  const ready = [...choices].filter(([, { typed, value }]) => !typed || value?.trim());
  const { submit, busy, error } = useStep(
    () =>
      post(`${url}/settle`, {
        reason,
        cells: ready.map(([path, { value, replaces }]) => ({ path, value, replaces })),
      }),
    () => setMade(new Map()),
  );
  if (!all.length) return <p class="desk-panel desk-empty">{t("没有冲突。", "There are no conflicts.")}</p>;
  const reasons = [
    t("已向记录人核实", "Confirmed with the testers"),
    t("另一人误录", "The other entry was a slip"),
    t("记错了位置", "Entered in the wrong place"),
    t("以复测为准", "The repeat measurement stands"),
  ];
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void submit();
      }}
    >
      {all.map((dispute) => (
        <DisputeTable
          key={dispute.key}
          dispute={dispute}
          choices={choices}
          choose={(more) => setMade(new Map([...choices, ...more]))}
        />
      ))}
      {ready.some(([, { typed }]) => typed) && (
        <Notice tone="warn">
          {t(
            "另填没有人记录过的值，报告的备注里会写明。能重测时，请退回给试验员。",
            "The report's remarks will say that you typed a value that nobody recorded. If it can be measured again, return the trial instead.",
          )}
        </Notice>
      )}
      <Failure error={error} />
      {open && (
        <div class={ready.length ? "desk-panel desk-settle desk-ready" : "desk-panel desk-settle"}>
          <TextField
            label={t("裁定理由", "Reason for the choice")}
            maxLength={REASON_LENGTH}
            value={reason}
            onValue={setReason}
          />
          <Button kind="primary" type="submit" busy={busy} disabled={!ready.length || !reason.trim()}>
            {t(`确认裁定（${ready.length} 处）`, `Settle ${ready.length}`)}
          </Button>
          <div class="row desk-reasons">
            {reasons.map((text) => (
              <button key={text} type="button" class="desk-link small" onClick={() => setReason(text)}>
                {text}
              </button>
            ))}
          </div>
        </div>
      )}
    </form>
  );
}
