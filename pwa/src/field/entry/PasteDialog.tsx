import { useMemo, useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import { Button, Dialog, Field, Notice } from "../../ui/index.ts";
import { cellName, valueName } from "../trial/naming.ts";
import type { Entry } from "./entry.ts";
import { place, split } from "./paste.ts";

const FAULTS_SHOWN = 5;

/** Shows where the values would go before any is written. It writes all of them or none. */
export function PasteDialog({ entry, from, pasted }: { entry: Entry; from: Cell; pasted: string }) {
  const { recorder, cursor, table } = entry;
  const [text, setText] = useState(pasted);
  const { values, faults, headed } = useMemo(() => {
    const block = split(text);
    return place(table, cursor.withRoom(from, block.length), from, block);
  }, [text]);
  const changed = values.filter(({ cell, value }) => recorder.cell(cell.path)?.value !== value);
  const replaced = changed.filter(({ cell }) => recorder.filled(cell.path)).length;
  const fill = () => {
    entry.close();
    entry.type(undefined);
    entry.change(changed.map(({ cell, value }) => ({ path: cell.path, value })));
  };
  const ends = values.length > 1 ? [values[0]!, values[values.length - 1]!] : values;
  return (
    <Dialog
      title={t("从电子表格粘贴", "Paste from a spreadsheet")}
      onClose={entry.close}
      actions={
        <Button kind="primary" disabled={!changed.length || faults.length > 0} onClick={fill}>
          {t(`填入 ${changed.length} 个数据`, `Enter ${changed.length} values`)}
        </Button>
      }
    >
      <Field label={t("一列或一块数据，从当前格填起", "A column or a block, entered from the current cell")}>
        {(wiring) => (
          <textarea
            {...wiring}
            rows={4}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
        )}
      </Field>
      {faults.slice(0, FAULTS_SHOWN).map((fault) => (
        <Notice key={fault.en} tone="bad">
          {say(fault)}
        </Notice>
      ))}
      {headed && <p>{t("第一行是标题，已略过。", "The first line is a heading, and is left out.")}</p>}
      {ends.map(({ cell, value }, at) => (
        <p key={cell.path}>
          {at ? t("到：", "To: ") : t("从：", "From: ")}
          {cell.table.axes.some(({ kind }) => kind === "open")
            ? say(cell.field.label)
            : cellName(recorder.record.value, cell)}{" "}
          = <strong>{valueName(cell.field, value)}</strong>
        </p>
      ))}
      {replaced > 0 && (
        <Notice tone="warn">
          {t(`将更正 ${replaced} 个已有的读数。`, `Readings that this corrects: ${replaced}.`)}
        </Notice>
      )}
    </Dialog>
  );
}
