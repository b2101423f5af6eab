/** The part of a table's screen that scrolls: its guide, its cells, and what can be done to the whole. */
import { useComputed } from "@preact/signals";
import { TableFindings } from "../../findings/index.ts";
import { say, t } from "../../i18n.ts";
import { applies } from "../../layout/cells.ts";
import { isEmpty } from "../../layout/record.ts";
import { Button, Notice } from "../../ui/index.ts";
import { lapses } from "../evidence/instruments.ts";
import { canLink } from "../link/abilities.ts";
import { loadLinking } from "../link/link.ts";
import { ClosedNotice } from "../trial/Standing.tsx";
import { ItemPicker, ITEMS } from "../trials/Items.tsx";
import { Form } from "../views/Form.tsx";
import { Goals } from "../views/Goals.tsx";
import { GridView } from "../views/GridView.tsx";
import { isLog, LogView } from "../views/LogView.tsx";
import { PlanView } from "../views/PlanView.tsx";
import { NumberTins, Tins, useAtBalance } from "../views/Tins.tsx";
import { AgainButton, canRedo } from "./AgainDialog.tsx";
import type { Entry } from "./entry.ts";
import { Waived, WaiveButton } from "./Waivers.tsx";
import { extensions } from "./walk.ts";

export type View = "drawn" | "grid" | "both";

function Warnings({ entry: { recorder, cursor, table } }: { entry: Entry }) {
  const record = recorder.record.value;
  return (
    <>
      <ClosedNotice summary={recorder.trial.summary.value} />
      {applies(table.when, record.known) === false && (
        <Notice tone="info">
          {t(
            "按基本信息，本表不适用于这台样机。已有的读数仍保留。",
            "By the set-up, this table does not apply. Its readings are kept.",
          )}
        </Notice>
      )}
      {lapses(record, cursor.sheet.value).map((why) => (
        <Notice key={why} tone="warn">
          {why}
        </Notice>
      ))}
    </>
  );
}

function Methods({ entry }: { entry: Entry }) {
  const { cursor, table } = entry;
  if (table.methods.length < 2) return null;
  const choose = (key: string) => {
    entry.go(null);
    cursor.method.value = key;
    cursor.start(null);
  };
  return (
    <div class="field-tabs" role="group" aria-label={t("测量方法", "Method")}>
      {table.methods.map(({ key, label }) => (
        <button
          key={key}
          type="button"
          data-method={key}
          aria-pressed={key === cursor.method.value}
          onClick={() => choose(key)}
        >
          {say(label)}
        </button>
      ))}
    </div>
  );
}

function Breaches({ entry }: { entry: Entry }) {
  const broken = entry.concerns.value.filter(({ kind }) => kind === "repeat" || kind === "condition");
  return broken.map((concern, at) => (
    <Notice key={at} tone="warn">
      <p>{say(concern.text)}</p>
      {canRedo(entry, concern) && <AgainButton entry={entry} concern={concern} />}
    </Notice>
  ));
}

function Extras({ entry }: { entry: Entry }) {
  const { cursor, recorder, table } = entry;
  const walk = cursor.walk.value;
  const cell = cursor.cell.value;
  const near = cell?.index.length ? cell.index : walk.lines[walk.lines.length - 1]?.index;
  const link = () => loadLinking().then(() => entry.open({ kind: "link" }), entry.refuse);
  return (
    <div class="row">
      {near &&
        extensions(recorder.record.value, table, walk, near).map(([axis, index]) => (
          <Button key={axis.id} icon="add" onClick={() => entry.go(cursor.extend(index))}>
            {t(`加${axis.label.zh}`, `Add: ${axis.label.en}`)}
          </Button>
        ))}
      {cell && near && (
        <Button onClick={() => entry.open({ kind: "paste", text: "" })}>{t("粘贴", "Paste")}</Button>
      )}
      {table.measured && !isEmpty(cursor.sheet.value) && (
        <Button onClick={() => entry.open({ kind: "again" })}>{t("重新测量…", "Measure again…")}</Button>
      )}
      {canLink(table) && <Button onClick={link}>{t("连接仪器", "Connect an instrument")}</Button>}
      <WaiveButton entry={entry} />
      {cell && <Button onClick={() => entry.go(null)}>{t("结束本表", "End this table")}</Button>}
    </div>
  );
}

function Once({ entry }: { entry: Entry }) {
  const { recorder, cursor, table } = entry;
  if (table.id !== ITEMS) return <Form entry={entry} cells={cursor.walk.value.once} />;
  const choose = (path: string, on: boolean) => entry.change([{ path, value: on ? "yes" : "no" }]);
  return <ItemPicker layout={recorder.layout} readings={recorder.record.value} onChange={choose} />;
}

export function Work({ entry, view }: { entry: Entry; view: View }) {
  const { table, cursor } = entry;
  const hasRows = useComputed(() => cursor.walk.value.lines.some((line) => line.cells.length)).value;
  const atBalance = useAtBalance(entry);
  const drawn = view !== "grid" && !!table.plan;
  const log = view === "drawn" && isLog(table);
  return (
    <div class="entry-work stack" data-both={(drawn && view === "both") || undefined}>
      <Warnings entry={entry} />
      <Waived entry={entry} />
      {table.guide && table.id !== ITEMS && <p class="entry-guide small">{say(table.guide)}</p>}
      <Once entry={entry} />
      <Methods entry={entry} />
      <NumberTins entry={entry} />
      {drawn && atBalance && <Tins entry={entry} />}
      {hasRows && drawn && !atBalance && <PlanView entry={entry} alone={view === "drawn"} />}
      {hasRows && log && <LogView entry={entry} />}
      {hasRows && !log && (!drawn || view === "both") && <GridView entry={entry} />}
      <Goals entry={entry} />
      <Breaches entry={entry} />
      <TableFindings subject={entry.recorder} table={table} scope={entry.scope} />
      <Extras entry={entry} />
    </div>
  );
}
