/** Cells as the lines of a form. A clause of a checklist carries its answers, so that it takes one tap. */
import { say, t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import { choices } from "../../layout/values.ts";
import { Badge, Button, Icon, Notice, type IconName } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { isAside } from "../entry/walk.ts";
import { drafts } from "../scratch.ts";
import { CellButton, useInView } from "./CellButton.tsx";
import { markOf, stateName } from "./marks.ts";

const ANSWERS: Record<string, IconName> = { pass: "check", fail: "close", na: "dash" };

export const isClause = (cell: Cell): boolean => cell.field.kind === "check" && !cell.index.length;

/** What "not applicable" means on a line that the standard asks of every machine. */
export function Unconditional({ entry, cell: { field, path } }: { entry: Entry; cell: Cell }) {
  if (field.conditional !== false || entry.recorder.cell(path)?.value !== "na") return null;
  const fail = () => entry.change([{ path, value: "fail" }], t("没有这个装置", "The device is not fitted"));
  return (
    <Notice tone="info">
      <p>
        {t(
          "标准对每台样机都有这条要求：记为不适用，须经负责人认可。",
          "The standard asks this of every machine, so a lead must accept that it does not apply. ",
        )}
        {field.device && t("没有这个装置，就是不符合。", "A machine that lacks the device fails.")}
      </p>
      {field.device && <Button onClick={fail}>{t("没有装，记为不符合", "Not fitted: it fails")}</Button>}
    </Notice>
  );
}

function Clause({ entry, cell }: { entry: Entry; cell: Cell }) {
  const { field, path } = cell;
  const { readings } = entry.recorder.trial;
  const current = entry.cursor.cell.value?.path === path;
  const element = useInView<HTMLDivElement>(current);
  const { state } = markOf(entry, [path]);
  const remark = readings.value.get(`${path}/note`);
  const { id, drafted } = entry.recorder;
  const unsaved = drafted.value.includes(`${path}/note`) && drafts.get(id, `${path}/note`)?.text;
  const answer = (key: string) => {
    entry.go(cell);
    entry.answer(cell, key);
  };
  return (
    <div
      ref={element}
      class="clause"
      role="group"
      aria-label={say(field.label)}
      data-path={path}
      data-state={state}
      aria-current={current || undefined}
    >
      <p>
        <strong>{field.clause}</strong> {say(field.label)}
      </p>
      {field.hint && <p class="muted small">{say(field.hint)}</p>}
      {remark && <p class="field-note small">{t("说明：", "Remark: ") + remark}</p>}
      <Unconditional entry={entry} cell={cell} />
      {unsaved && (
        <p class="field-note small tone-bad">{t("说明（未保存）：", "Remark, not saved: ") + unsaved}</p>
      )}
      {state !== "done" && state !== "empty" && (
        <Badge tone={state === "doubtful" ? "warn" : state === "waived" ? "neutral" : "bad"}>
          {stateName(state)}
        </Badge>
      )}
      <div class="clause-answers">
        {choices(field).map(({ key, label }) => (
          <button
            key={key}
            type="button"
            class="button"
            data-choice={key}
            aria-pressed={readings.value.get(path) === key}
            onClick={() => answer(key)}
          >
            {readings.value.get(path) === key && <Icon name={ANSWERS[key]!} />}
            {say(label)}
          </button>
        ))}
        <Button
          kind="quiet"
          icon="camera"
          aria-label={t("说明、照片与历史", "Remark, photos and history")}
          onClick={() => entry.open({ kind: "cell", cell })}
        />
      </div>
    </div>
  );
}

export function Form({ entry, cells }: { entry: Entry; cells: readonly Cell[] }) {
  if (!cells.length) return null;
  return (
    <div class="list">
      {cells.map((cell) =>
        isClause(cell) ? (
          <Clause key={cell.path} entry={entry} cell={cell} />
        ) : (
          <CellButton
            key={cell.path}
            entry={entry}
            paths={cell.path}
            look="row"
            label={
              say(cell.field.label) +
              (isAside(cell) && !cell.table.optional ? t("（选填）", " (optional)") : "")
            }
            unit={cell.field.unit}
          />
        ),
      )}
    </div>
  );
}
