import { t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import { Button } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { Dial } from "./Dial.tsx";
import { elapsed, inUnit, isRunning, isStudy } from "./stopwatch.ts";
import { clockPath, isStudied } from "./study.ts";
import { turnTo } from "./TimeStudy.tsx";
import { setClock, shelf, shelve, timings, unshelve } from "./timings.ts";

function Idle({ entry, cell }: { entry: Entry; cell: Cell }) {
  const { id } = entry.recorder;
  const path = clockPath(cell);
  const shelved = shelf.get(id, path) ?? [];
  const start = () => {
    // A stopwatch that 0.2.0 left running on the row makes way.
    shelve(id, path);
    if (isStudied(cell)) turnTo(entry, cell, [], { key: cell.field.key, at: Date.now() });
    else setClock(id, path, { banked: 0, since: Date.now() });
  };
  return (
    <div class="timer">
      {shelved.map((each) => (
        <Button key={each.at} class="timer-shelved" onClick={() => unshelve(id, path, each)}>
          {t("恢复", "Restore")} <Dial clock={each.clock} />
        </Button>
      ))}
      <Button class="grow" icon={shelved.length ? undefined : "clock"} onClick={start}>
        {t("开始计时", "Start the stopwatch")}
      </Button>
    </div>
  );
}

export function Timer({ entry, cell }: { entry: Entry; cell: Cell }) {
  const { id } = entry.recorder;
  const clock = timings.get(id, cell.path);
  if (!clock || isStudy(clock)) return <Idle entry={entry} cell={cell} />;
  const running = isRunning(clock);
  const set = (since: number | null) => {
    const banked = elapsed(clock, Date.now());
    setClock(id, cell.path, { banked, since });
    return banked;
  };
  // Reset comes up at the far end from the other two, which keep their places.
  return (
    <div class="timer">
      {!running && <Button onClick={() => shelve(id, cell.path)}>{t("清零", "Reset")}</Button>}
      <span class="timer-dial" role="timer">
        <Dial clock={clock} />
      </span>
      <Button key="pause" class="timer-pause" onClick={() => set(running ? null : Date.now())}>
        {running ? t("暂停", "Pause") : t("继续", "Resume")}
      </Button>
      <Button
        key="stop"
        class="timer-stop"
        kind="primary"
        onClick={() => entry.answer(cell, inUnit(set(null), cell.field.unit))}
      >
        {running ? t("停止并填入", "Stop, enter") : t("填入", "Use")}
      </Button>
    </div>
  );
}
