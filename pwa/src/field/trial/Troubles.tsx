/** What keeps a reading from counting: typing that was not stored, a refusal by the server, or a conflict. */
import { useState } from "preact/hooks";
import { explain, say, t } from "../../i18n.ts";
import { store } from "../../store/index.ts";
import { Button } from "../../ui/index.ts";
import { timings } from "../clock/timings.ts";
import { pathLink } from "../links.ts";
import { drafts } from "../scratch.ts";
import { useUnsettling } from "../touch.ts";
import { Conflict } from "./Conflict.tsx";
import { pathName, valueAt } from "./naming.ts";
import { Pointer } from "./Pointer.tsx";
import type { Recorder } from "./recorder.ts";

const CONFLICTS_AT_A_TIME = 3;

/** The paths at which something is in hand and not stored. */
export const inHand = ({ id, drafted }: Recorder): string[] => [
  ...new Set([...drafted.value, ...timings.paths(id)]),
];

export function Unstored({ recorder, query }: { recorder: Recorder; query?: Record<string, string> }) {
  const { id, layout, record, failures } = recorder;
  const held = inHand(recorder);
  const rejected = store.status.value.rejected.filter(
    ({ trial, op }) => trial === id && !recorder.filled(op.path),
  );
  if (!held.length && !rejected.length) return null;
  const place = (path: string) => ({
    where: pathName(record.value, path),
    to: pathLink(id, layout, path, query),
  });
  return (
    <section class="stack">
      <h2>{t("还没有记下", "Not recorded yet")}</h2>
      <ul class="list">
        {held.map((path) => {
          const text = drafts.get(id, path)?.text;
          return (
            <Pointer key={path} icon={text === undefined ? "clock" : "edit"} {...place(path)}>
              {text === undefined
                ? t("计时还没有填入", "The clock's time has not been entered")
                : t(`已输入“${text}”，尚未保存。`, `"${text}" is typed and not saved. `)}
              {failures.value.has(path) && explain(failures.value.get(path))}
            </Pointer>
          );
        })}
        {rejected.map(({ op, text }) => {
          const value = valueAt(layout, op.path, op.value);
          return (
            <Pointer key={op.id} icon="warning" {...place(op.path)}>
              {t(`服务器拒收了 ${value}，请重新录入。`, `The server refused ${value}: enter it again. `)}
              {say(text)}
            </Pointer>
          );
        })}
      </ul>
    </section>
  );
}

export function Conflicts({ recorder }: { recorder: Recorder }) {
  const [shown, setShown] = useState(CONFLICTS_AT_A_TIME);
  const paths = recorder.trial.conflicts.value;
  useUnsettling(paths.join());
  if (!paths.length) return null;
  return (
    <section class="stack">
      <div>
        <h2>{t(`${paths.length} 处冲突`, `Conflicts: ${paths.length}`)}</h2>
        <p class="muted small">
          {t(
            "同一处记了不同的值。与同事核对后取其一，或留给负责人裁定。",
            "One cell was given different values. Check with your colleague and keep one, or leave it to the lead.",
          )}
        </p>
      </div>
      {paths.slice(0, shown).map((path) => (
        <div key={path} class="stack">
          <h3>{pathName(recorder.record.value, path)}</h3>
          <Conflict recorder={recorder} path={path} />
        </div>
      ))}
      {paths.length > shown && (
        <Button onClick={() => setShown(shown * 4)}>{t("显示更多", "Show more")}</Button>
      )}
    </section>
  );
}
