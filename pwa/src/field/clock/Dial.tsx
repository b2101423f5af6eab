import { useEffect, useState } from "preact/hooks";
import { dial, elapsed, isRunning, isStudy, type Clock } from "./stopwatch.ts";

/** The time that a clock shows, or with `of`, that of one class in a study. */
export function Dial({ clock, of }: { clock: Clock; of?: string }) {
  const [, tick] = useState(0);
  const [running, coarse] = [isRunning(clock), isStudy(clock)];
  useEffect(() => {
    if (!running) return;
    const ticker = setInterval(() => tick(Date.now()), coarse ? 500 : 100);
    return () => clearInterval(ticker);
  }, [running, coarse]);
  const shown = dial(elapsed(clock, Date.now(), of));
  return <>{coarse ? shown.split(".")[0] : shown}</>;
}
