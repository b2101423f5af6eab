import { useEffect, useState } from "preact/hooks";
import { t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import { Button } from "../../ui/index.ts";
import { timings, type Timing } from "../scratch.ts";
import type { Entry } from "./entry.ts";
import { dial, elapsed, inUnit } from "./stopwatch.ts";

function Dial({ timing }: { timing: Timing }) {
  const [, tick] = useState(0);
  useEffect(() => {
    if (timing.since === null) return;
    const ticker = setInterval(() => tick(Date.now()), 100);
    return () => clearInterval(ticker);
  }, [timing.since]);
  return (
    <span class="timer-dial" role="timer">
      {dial(elapsed(timing, Date.now()))}
    </span>
  );
}

export function Timer({ entry, cell }: { entry: Entry; cell: Cell }) {
  const timing = timings.get(entry.recorder.id, cell.path);
  const set = (next: Timing | undefined) => timings.set(entry.recorder.id, cell.path, next);
  const start = () => set({ banked: timing?.banked ?? 0, since: Date.now() });
  if (!timing) {
    return (
      <div class="timer">
        <Button wide icon="clock" onClick={start}>
          {t("开始计时", "Start the stopwatch")}
        </Button>
      </div>
    );
  }
  const pause = () => {
    const banked = elapsed(timing, Date.now());
    set({ banked, since: null });
    return banked;
  };
  const running = timing.since !== null;
  return (
    <div class="timer">
      <Dial timing={timing} />
      {!running && <Button onClick={() => set(undefined)}>{t("清零", "Reset")}</Button>}
      <Button onClick={running ? pause : start}>{running ? t("暂停", "Pause") : t("继续", "Resume")}</Button>
      <Button kind="primary" onClick={() => entry.answer(cell, inUnit(pause(), cell.field.unit))}>
        {running ? t("停止并填入", "Stop and enter") : t("填入", "Use")}
      </Button>
    </div>
  );
}
