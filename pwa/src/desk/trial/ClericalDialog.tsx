/** The names and the commission, which a lead may correct without having taken readings. */
import { useState } from "preact/hooks";
import { post } from "../../http.ts";
import { say, t } from "../../i18n.ts";
import { applies, cellAt, locate, rows, scopes, tableName, tables, type Cell } from "../../layout/cells.ts";
import { Button, Dialog, Failure, SelectField, TextField } from "../../ui/index.ts";
import { groupBy } from "../groups.ts";
import { Confirm, REASON_LENGTH, useStep } from "./Ask.tsx";
import { useDossier, type Dossier } from "./dossier.ts";

export const isClerical = ({ layout }: Dossier, path: string) => !!locate(layout, path)?.field.clerical;

export function askToCorrect({ showDialog }: Dossier, only?: readonly string[]): void {
  showDialog((onClose) => <ClericalDialog {...{ only, onClose }} />);
}

/** `added` are the ids of the rows begun in this dialog. */
function clericalCells({ layout, readings }: Dossier, added: string[]): Cell[] {
  const all = tables(layout).flatMap((table) =>
    scopes(table.scope, readings).flatMap((scope) => {
      const listed = table.fields.some(({ clerical }) => clerical);
      const indexes = listed ? [...rows(table, scope, readings), ...added.map((id) => [id])] : [];
      return [
        ...table.once.map((field) => cellAt(table, scope, [], field)),
        ...indexes.flatMap((index) => table.fields.map((field) => cellAt(table, scope, index, field))),
      ];
    }),
  );
  return all.filter(
    ({ table, field }) => field.clerical && applies([...table.when, ...field.when], readings) !== false,
  );
}

function Input({ cell, value, onValue }: { cell: Cell; value: string; onValue: (text: string) => void }) {
  const { field, path } = cell;
  const conflict = useDossier().cells.get(path)?.conflict;
  const shared = {
    label: say(field.label),
    hint: conflict
      ? t("有冲突：填写后将取代各方的记录", "In conflict: what you type replaces them all")
      : undefined,
    value,
    onValue,
  };
  if (field.kind !== "choice")
    return (
      <TextField {...shared} placeholder={field.kind === "date" ? t("年-月-日", "YYYY-MM-DD") : undefined} />
    );
  const options = field.choices.map(({ key, label }) => [key, say(label)] as const);
  return <SelectField {...shared} options={[["", "—"], ...options]} />;
}

function ClericalDialog({ only, onClose }: { only?: readonly string[]; onClose: () => void }) {
  const dossier = useDossier();
  const { url, readings } = dossier;
  const [seen] = useState(() => dossier.page.ops.reduce((last, op) => Math.max(last, op.position), 0));
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [added, setAdded] = useState<string[]>([]);
  const [reason, setReason] = useState("");
  const changed = Object.entries(typed).filter(([path, text]) => text.trim() !== (readings.get(path) ?? ""));
  const { submit, busy, error } = useStep(
    () => post(`${url}/correct`, { readings: Object.fromEntries(changed), reason, seen }),
    onClose,
  );
  // A machine with no serial number is known by its sample number.
  const wanted = only?.flatMap((path) => [path, path.replace(/\/serial$/, "/sample_no")]);
  const shown = clericalCells(dossier, added)
    .filter(({ path }) => !wanted || wanted.includes(path))
    .sort((a, b) => a.index.length - b.index.length);
  const sheets = groupBy(shown, ({ scope, table, index }) => `${scope}/${table.id}/${index.join("/")}`);
  return (
    <Dialog
      wide={!only}
      title={t("更正名称与委托信息", "Correct the names and the commission")}
      onClose={onClose}
      onSubmit={submit}
      actions={
        <Confirm
          label={t("确认更正", "Correct them")}
          disabled={!changed.length || !reason.trim()}
          {...{ busy, onClose }}
        />
      }
    >
      <p class="muted">
        {t(
          "原值留在历史里。这不算你记录了数据，此后仍可审核、批准。",
          "The old values stay in the history. It does not count as taking readings, so you can still sign.",
        )}
      </p>
      <TextField label={t("理由", "Reason")} maxLength={REASON_LENGTH} value={reason} onValue={setReason} />
      <Failure error={error} />
      {sheets.map(([key, cells]) => (
        <fieldset key={key} class="desk-clerical">
          <legend>{say(tableName(cells[0].table, cells[0].scope))}</legend>
          <div>
            {cells.map((cell) => (
              <Input
                key={cell.path}
                cell={cell}
                value={typed[cell.path] ?? readings.get(cell.path) ?? ""}
                onValue={(text) => setTyped({ ...typed, [cell.path]: text })}
              />
            ))}
          </div>
        </fieldset>
      ))}
      {!only && (
        <div>
          <Button icon="add" onClick={() => setAdded([...added, Date.now().toString(36)])}>
            {t("添加分包项目", "Add a subcontracted item")}
          </Button>
        </div>
      )}
    </Dialog>
  );
}
