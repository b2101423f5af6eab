/** A log that grows for weeks: a line for each row, and the row in hand opened as a form. */
import { say, t } from "../../i18n.ts";
import { join } from "../../layout/text.ts";
import type { Table } from "../../layout/types.ts";
import { Icon } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { isOpen, lineOf, type Line } from "../entry/walk.ts";
import { Form } from "./Form.tsx";
import { ICONS, markOf, stateName, textOf } from "./marks.ts";

export const isLog = (table: Table): boolean =>
  isOpen(table) && table.fields.some((field) => field.kind === "date");

function Folded({ entry, line: { cells, names, blank } }: { entry: Entry; line: Line }) {
  const needed = cells.filter(({ field }) => !field.optional);
  const { state } = markOf(
    entry,
    needed.map((cell) => cell.path),
  );
  const values = cells.flatMap(({ path, field }) => {
    const text = textOf(entry, path);
    return text ? [`${text} ${field.unit}`.trim()] : [];
  });
  const gap = needed.find(({ path }) => !entry.recorder.filled(path));
  return (
    <button
      type="button"
      class="list-row log-row"
      data-state={state}
      onClick={() => entry.go(gap ?? cells[0]!)}
    >
      {blank && <Icon name="add" />}
      <strong>{say(join(names))}</strong>
      <span class="grow bar-clipped small">{values.join(" · ")}</span>
      {!blank && <Icon name={ICONS[state] ?? "edit"} />}
      {!blank && (
        <span class="visually-hidden">
          {state === "empty" ? t("未填完", "unfinished") : stateName(state)}
        </span>
      )}
    </button>
  );
}

export function LogView({ entry }: { entry: Entry }) {
  const walk = entry.cursor.walk.value;
  const cell = entry.cursor.cell.value;
  const open = cell && lineOf(walk, cell);
  return (
    <ul class="list">
      {walk.lines.map((line) => (
        <li key={line.index.join("/")}>
          {line === open ? (
            <div class="log-open">
              <h2>{say(join(line.names))}</h2>
              <Form entry={entry} cells={line.cells} />
            </div>
          ) : (
            <Folded entry={entry} line={line} />
          )}
        </li>
      ))}
    </ul>
  );
}
