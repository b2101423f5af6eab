import { useComputed } from "@preact/signals";
import { useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { scopes } from "../../layout/cells.ts";
import { fieldOf, type Row } from "../../layout/record.ts";
import type { Need } from "../../layout/types.ts";
import { show } from "../../layout/values.ts";
import { Button, CheckField, Dialog, Notice, TextField } from "../../ui/index.ts";
import { needsOf, waiver, waiversFor, waiversOn } from "../trial/waivers.ts";
import { grouped } from "../views/grid.ts";
import type { Entry } from "./entry.ts";

export function WaiveButton({ entry }: { entry: Entry }) {
  const any = useComputed(() => needsOf(entry.recorder.record.value, entry.table).length > 0).value;
  if (!any) return null;
  return (
    <Button onClick={() => entry.open({ kind: "waiver" })}>
      {t("不适用或未检…", "Not applicable, or not tested…")}
    </Button>
  );
}

export function Waived({ entry }: { entry: Entry }) {
  const record = entry.recorder.record.value;
  const list = waiversFor(record, entry.table)!;
  const said = (row: Row, key: string) => say(show(fieldOf(list, key), row.texts.get(key) ?? "?"));
  const why = (row: Row) => said(row, "mark") + t("：", ": ") + said(row, "reason");
  const lift = (rows: Row[]) =>
    entry.change(
      rows.flatMap((row) => [...row.texts.keys()].map((key) => ({ path: row.start + key, value: null }))),
    );
  return grouped(waiversOn(record, entry.cursor.sheet.value), why).map((rows) => (
    <Notice key={why(rows[0]!)} tone="info" icon="dash">
      <p>
        <strong class="field-line">{rows.map((row) => said(row, "what")).join(t("；", "; "))}</strong>
        {why(rows[0]!) + t("（须经负责人认可）", " (a lead must accept it)")}
      </p>
      <Button onClick={() => lift(rows)}>{t("取消，照常检验", "Test it after all")}</Button>
    </Notice>
  ));
}

/** It starts with the requirements of the cell in hand ticked. */
export function WaiverDialog({ entry }: { entry: Entry }) {
  const { recorder, cursor, table, scope } = entry;
  const record = recorder.record.value;
  const [list, needs] = [waiversFor(record, table)!, needsOf(record, table)];
  const [inHand] = useState(() => {
    const places = [table.id, `${table.id}/${cursor.cell.value?.field.key}`];
    return needs.filter(({ cells }) => cells.some((each) => places.includes(each)));
  });
  const [ticked, setTicked] = useState(inHand);
  const others = needs.filter((need) => !inHand.includes(need));
  const [mark, setMark] = useState("");
  const [reason, setReason] = useState("");
  const [everywhere, setEverywhere] = useState(false);
  const all = scopes(table.scope, record.readings);
  const ready = ticked.length > 0 && !!mark && !!reason.trim();
  const tick = (need: Need) => (
    <CheckField
      key={need.key}
      label={say(show(fieldOf(list, "what"), need.key))}
      value={ticked.includes(need)}
      onValue={(on) => setTicked(needs.filter((each) => (each === need ? on : ticked.includes(each))))}
    />
  );
  const save = () => {
    if (!ready) return;
    const changes = (everywhere ? all : [scope]).flatMap((each) =>
      ticked.flatMap(({ key }) => waiver(list, each, key, mark, reason.trim())),
    );
    entry.close();
    entry.change(changes);
  };
  return (
    <Dialog title={say(list.title)} onClose={entry.close} onSubmit={save}>
      <div class="field-tabs" role="group" aria-label={say(fieldOf(list, "mark").label)}>
        {fieldOf(list, "mark").choices.map(({ key, label }) => (
          <button key={key} type="button" aria-pressed={key === mark} onClick={() => setMark(key)}>
            {say(label)}
          </button>
        ))}
      </div>
      <div>{inHand.map(tick)}</div>
      {others.length > 0 && (
        <details class="field-folded" open={!inHand.length || undefined}>
          <summary>
            {t(`本表另有 ${others.length} 条要求`, `Other requirements here: ${others.length}`)}
          </summary>
          <Button onClick={() => setTicked(needs)}>{t("全选本表", "All of this table")}</Button>
          {others.map(tick)}
        </details>
      )}
      {all.length > 1 && (
        <CheckField
          label={t("每台样机都如此", "The same for every machine")}
          value={everywhere}
          onValue={setEverywhere}
        />
      )}
      {list.guide && <p class="muted small">{say(list.guide)}</p>}
      <div class="field-writing">
        <TextField label={t("理由", "Reason")} maxLength={200} value={reason} onValue={setReason} />
        <Button kind="primary" type="submit" disabled={!ready}>
          {t("保存", "Save")}
        </Button>
      </div>
    </Dialog>
  );
}
