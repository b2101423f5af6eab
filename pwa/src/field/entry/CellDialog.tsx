import { dateTime, say, t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import { store, type Cell as Stored } from "../../store/index.ts";
import { Button, Dialog, Notice } from "../../ui/index.ts";
import { NoteEditor } from "../evidence/Notes.tsx";
import { Photos } from "../evidence/Photos.tsx";
import { Conflict } from "../trial/Conflict.tsx";
import { cellName, valueName } from "../trial/naming.ts";
import { isClause, Unconditional } from "../views/Form.tsx";
import type { Entry } from "./entry.ts";
import { lineOf } from "./walk.ts";

function History({ cell, stored: { history, live } }: { cell: Cell; stored: Stored }) {
  return (
    <ol class="list" aria-label={t("历史", "History")}>
      {[...history].reverse().map((op) => {
        const Value = live.includes(op) ? "strong" : "del";
        return (
          <li key={op.id} class="list-row">
            <span class="grow">
              <Value class="field-line">{valueName(cell.field, op.value)}</Value>
              <span class="muted small">
                {[store.nameOf(op.author), dateTime(op.at), op.reason].filter(Boolean).join(" · ")}
              </span>
            </span>
          </li>
        );
      })}
    </ol>
  );
}

/** All about one cell: a conflict to settle, its remark and photos, its history, and clearing it. */
export function CellDialog({ entry, cell }: { entry: Entry; cell: Cell }) {
  const { recorder } = entry;
  const stored = recorder.cell(cell.path);
  const row = (lineOf(entry.cursor.walk.value, cell)?.cells ?? []).filter(({ path }) =>
    recorder.filled(path),
  );
  const wanted = entry.concerns.value.find(
    ({ kind, paths }) => kind === "remark" && paths.includes(cell.path),
  );
  const clear = (cells: Cell[]) => {
    entry.close();
    entry.change(cells.map(({ path }) => ({ path, value: null })));
  };
  return (
    <Dialog title={cellName(recorder.record.value, cell)} onClose={entry.close}>
      {stored?.conflict && <Conflict recorder={recorder} path={cell.path} />}
      {wanted && <Notice tone="warn">{say(wanted.text)}</Notice>}
      <Unconditional entry={entry} cell={cell} />
      <Photos entry={entry} field={cell.field} />
      {isClause(cell) && (
        <NoteEditor
          recorder={recorder}
          path={`${cell.path}/note`}
          label={t("说明", "Remark")}
          onSaved={entry.close}
        />
      )}
      {stored && <History cell={cell} stored={stored} />}
      <div class="field-pair">
        {recorder.filled(cell.path) && (
          <Button kind="danger" onClick={() => clear([cell])}>
            {t("清除此格", "Clear the cell")}
          </Button>
        )}
        {row.length > 1 && (
          <Button kind="danger" onClick={() => clear(row)}>
            {t("清除整行", "Clear the row")}
          </Button>
        )}
      </div>
    </Dialog>
  );
}
