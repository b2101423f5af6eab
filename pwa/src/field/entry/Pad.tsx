/** Under the thumb: where to stand, what to measure, and the keys that the cell's kind calls for. */
import { useEffect, useRef } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import { choices } from "../../layout/values.ts";
import { Button, Icon } from "../../ui/index.ts";
import { isStudy } from "../clock/stopwatch.ts";
import { clockPath } from "../clock/study.ts";
import { TimeStudy } from "../clock/TimeStudy.tsx";
import { timings } from "../clock/timings.ts";
import { Timer } from "../clock/Timer.tsx";
import { Locate } from "../evidence/Locate.tsx";
import { linking } from "../link/link.ts";
import { today } from "../today.ts";
import { TIN, tinOf } from "../trial/tins.ts";
import { isClause } from "../views/Form.tsx";
import type { Entry } from "./entry.ts";
import { VALUE_BOX } from "./keyboard.ts";
import { Keypad } from "./Keypad.tsx";
import { MainKey, PreviousKey } from "./MainKey.tsx";
import { lineOf, standing } from "./walk.ts";

const MOST_BUTTONS = 24;
const [MAKER, CLIENT] = ["setup/maker", "setup/client"];

interface Props {
  entry: Entry;
  cell: Cell;
}

/** A tin's number is mostly digits. For a letter, a touch on its box brings the phone's keyboard. */
const keyed = ({ field }: Cell) => field.kind === "number" || field.key === TIN;

/** A real input, for input methods and the clipboard. For a number, the phone's own keyboard stays away. */
function ValueBox({ entry, cell }: Props) {
  const { unit } = cell.field;
  const kind = keyed(cell) ? "number" : cell.field.kind;
  const typed = entry.typed(cell);
  const offered = entry.recorder.cell(cell.path)?.value ?? entry.cursor.carried(cell) ?? "";
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (kind === "text" && !offered) box.current?.focus({ preventScroll: true });
  }, [cell.path]);
  const listed = choices(cell.field).some(({ key }) => key === offered);
  // Words are edited where they stand. A figure is typed afresh, over the old one shown as a placeholder.
  const edited = kind === "text";
  const example = {
    date: cell.field.month
      ? t("年月或年月日，如 202603", "Such as 202603 or 20260315")
      : t("年月日，如 20260501", "Such as 20260501"),
    choice: t("其他：直接输入", "Another: type it"),
    position: t("纬度,经度", "latitude,longitude"),
  }[kind as string];
  return (
    <div class="pad-box" data-kind={kind}>
      <input
        ref={box}
        id={VALUE_BOX}
        aria-labelledby="pad-where pad-prompt"
        aria-invalid={!!entry.refusal.value}
        autocomplete="off"
        enterkeyhint="next"
        inputMode={cell.field.kind === "number" ? "none" : kind === "date" ? "numeric" : "text"}
        placeholder={edited ? "" : (!listed && offered) || example}
        value={typed ?? (edited ? offered : "")}
        onInput={({ currentTarget: { value } }) => entry.type(value || (edited && offered ? "" : undefined))}
      />
      {unit && <span>{unit}</span>}
    </div>
  );
}

function Choices({ entry, cell }: Props) {
  const [stored, carried] = [entry.recorder.cell(cell.path)?.value, entry.cursor.carried(cell)];
  if (choices(cell.field).length > MOST_BUTTONS) {
    return (
      <select
        aria-labelledby="pad-where pad-prompt"
        value={stored ?? ""}
        onChange={({ currentTarget: { value } }) => entry.answer(cell, value)}
      >
        <option value="" />
        {choices(cell.field).map(({ key, label }) => (
          <option key={key} value={key}>
            {say(label)}
          </option>
        ))}
      </select>
    );
  }
  return (
    <div
      class="pad-choices"
      data-many={choices(cell.field).length > 6 || undefined}
      role="group"
      aria-labelledby="pad-where pad-prompt"
    >
      {choices(cell.field).map(({ key, label }) => (
        <button
          key={key}
          type="button"
          class="button"
          data-choice={key}
          aria-pressed={key === stored}
          onClick={() => entry.answer(cell, key)}
        >
          {key === stored && <Icon name="check" />}
          {say(label)}
          {key === carried && <small>{t("（同上）", "(as before)")}</small>}
        </button>
      ))}
    </div>
  );
}

function Days({ entry, cell }: Props) {
  return (
    <div class="pad-days">
      <Button onClick={() => entry.answer(cell, today())}>{t("今天", "Today")}</Button>
      <Button onClick={() => entry.answer(cell, today(1))}>{t("昨天", "Yesterday")}</Button>
      <input
        type="date"
        aria-label={t("从日历选", "Pick from the calendar")}
        onChange={({ currentTarget: { value } }) => entry.type(value || undefined)}
      />
    </div>
  );
}

function SameAsMaker({ entry, cell }: Props) {
  const maker = entry.recorder.cell(MAKER)?.value;
  if (!maker) return null;
  return <Button onClick={() => entry.answer(cell, maker)}>{t("同生产单位", "Same as the maker")}</Button>;
}

function Whereabouts({ entry, cell }: Props) {
  const { field, table } = cell;
  const line = lineOf(entry.cursor.walk.value, cell);
  const tin = table.derived && field.key !== TIN && tinOf(entry.cursor.sheet.value, cell);
  const clause = field.clause || table.clause;
  return (
    <p id="pad-where" aria-live="polite">
      {line && <span>{say(standing(table, line))}</span>}
      {tin && <span>{t(`盒 ${tin}`, `Tin ${tin}`)}</span>}
      {clause && <span class="grow bar-clipped muted small">§{clause}</span>}
    </p>
  );
}

export function Pad({ entry, cell }: Props) {
  const { kind, stopwatch, label, hint } = cell.field;
  if (isClause(cell)) return null;
  const clock = stopwatch && timings.get(entry.recorder.id, clockPath(cell));
  if (clock && isStudy(clock))
    return <TimeStudy key={clockPath(cell)} entry={entry} cell={cell} study={clock} />;
  const Offer = linking.value?.Offer;
  const chosen = choices(cell.field).length > 0;
  return (
    <>
      <div class="pad-top">
        <Whereabouts entry={entry} cell={cell} />
        <div class="pad-head">
          <p id="pad-prompt" class="grow" aria-live="polite">
            <strong>{say(label)}</strong>
            {hint && <span class="field-line muted small">{say(hint)}</span>}
          </p>
          {keyed(cell) && <ValueBox entry={entry} cell={cell} />}
          <Button
            kind="quiet"
            icon="menu"
            aria-label={t("历史、照片与清除", "History, photos and clearing")}
            onClick={() => entry.open({ kind: "cell", cell })}
          />
        </div>
      </div>
      {stopwatch && <Timer key={cell.path} entry={entry} cell={cell} />}
      {Offer && <Offer entry={entry} cell={cell} />}
      {keyed(cell) ? (
        <Keypad entry={entry} />
      ) : (
        <>
          {chosen && <Choices key={cell.path} entry={entry} cell={cell} />}
          {(!chosen || cell.field.also) && <ValueBox entry={entry} cell={cell} />}
          {cell.path === CLIENT && <SameAsMaker entry={entry} cell={cell} />}
          {kind === "date" && <Days key={cell.path} entry={entry} cell={cell} />}
          {kind === "position" && (
            <Locate key={cell.path} onFound={(position) => entry.answer(cell, position)} />
          )}
          <div class="field-pair" onMouseDown={(event) => event.preventDefault()}>
            <PreviousKey entry={entry} />
            <MainKey entry={entry} />
          </div>
        </>
      )}
    </>
  );
}
