/** One clock for a shift, in the keypad's place: a large key for each class of time. */
import { say, t } from "../../i18n.ts";
import { locate, type Cell } from "../../layout/cells.ts";
import { fieldOf } from "../../layout/record.ts";
import { navigate } from "../../shell/router.ts";
import { Button } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { lineOf, standing } from "../entry/walk.ts";
import { pathLink } from "../links.ts";
import { Dial } from "./Dial.tsx";
import { isStudy, lastLap, type Lap, type Study } from "./stopwatch.ts";
import { classesOf, clockPath, takeBack, totals, turn } from "./study.ts";
import { setClock, shelve, timings } from "./timings.ts";

/** Starts a study or changes its class, and goes to a fault's row if that begins one. */
export function turnTo(entry: Entry, cell: Cell, laps: readonly Lap[], lap: Lap): void {
  const { id, layout } = entry.recorder;
  entry.type(undefined, cell);
  turn(entry.recorder, cell, laps, lap).then(
    (next) => next && navigate(pathLink(id, layout, next, { from: clockPath(cell) })!),
    entry.refuse,
  );
}

export function TimeStudy({ entry, cell, study }: { entry: Entry; cell: Cell; study: Study }) {
  const { recorder, cursor, table } = entry;
  const { laps, undone } = study;
  const now = lastLap(study).key;
  const line = lineOf(cursor.walk.value, cell);
  const to = (key: string | null) => key !== now && turnTo(entry, cell, laps, { key, at: Date.now() });
  const end = () => {
    // Stopped first, so that a question or a failed write adds no time.
    const stopped = now === null ? study : { laps: [...laps, { key: null, at: Date.now() }] };
    setClock(recorder.id, clockPath(cell), stopped);
    entry.change(totals(recorder, cell, stopped));
  };
  const back = () =>
    undone
      ? turnTo(entry, cell, laps, undone)
      : laps.length > 1
        ? takeBack(recorder, cell, study).catch(entry.refuse)
        : shelve(recorder.id, clockPath(cell));
  return (
    <>
      <div class="study-head">
        <strong class="grow bar-clipped">{line && say(standing(table, line))}</strong>
        <span class="timer-dial" role="timer">
          <Dial clock={study} />
        </span>
        <Button kind="quiet" onClick={back}>
          {undone ? t("恢复切换", "Redo") : t("点错了", "Wrong key")}
        </Button>
      </div>
      <div class="study" role="group" aria-label={t("时间类别", "Classes of time")}>
        {classesOf(cell).map(({ field: { key, label } }) => (
          <Button key={key} data-class={key} aria-pressed={key === now} onClick={() => to(key)}>
            {say(label).replace(/时间$/, "")}
            <small>
              <Dial clock={study} of={key} />
            </small>
          </Button>
        ))}
        <Button aria-pressed={now === null} onClick={() => to(null)}>
          {t("暂停", "Pause")}
          <small>{t("不计入班次", "not counted")}</small>
        </Button>
      </div>
      <Button icon="check" onClick={end}>
        {t("结束班次并填入", "End the shift and enter it")}
      </Button>
    </>
  );
}

/** The first study that is in hand and out of sight, with the cell at which it is kept. */
export function unseenStudy({ recorder: { id, layout }, cursor }: Entry): [Cell, Study] | null {
  for (const path of timings.paths(id)) {
    const [clock, here] = [timings.get(id, path), cursor.cell.value];
    const cell = isStudy(clock) && locate(layout, path);
    if (cell && (!here || clockPath(here) !== path)) return [cell, clock];
  }
  return null;
}

/** The way back to it, from any table. */
export function StudyStrip({ entry, cell, study }: { entry: Entry; cell: Cell; study: Study }) {
  const { id, layout } = entry.recorder;
  const { key } = lastLap(study);
  const go = () =>
    cell.table === entry.table
      ? entry.go(cell)
      : navigate(pathLink(id, layout, cell.path)!, { replace: true });
  return (
    <Button class="study-strip" kind="quiet" icon="clock" onClick={go}>
      <span class="bar-clipped">{key ? say(fieldOf(cell.table, key).label) : t("已暂停", "Paused")}</span>
      {key && <Dial clock={study} of={key} />}
    </Button>
  );
}
