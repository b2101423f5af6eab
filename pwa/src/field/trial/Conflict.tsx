import { dateTime, t } from "../../i18n.ts";
import { store, type Op } from "../../store/index.ts";
import { Button, Failure, useAction } from "../../ui/index.ts";
import { valueAt } from "./naming.ts";
import type { Recorder } from "./recorder.ts";

/** The values that stand against each other at a path. Choosing one replaces those shown, and no later one. */
export function Conflict({ recorder, path }: { recorder: Recorder; path: string }) {
  const { run, busy, error } = useAction();
  const live = recorder.cell(path)?.live ?? [];
  const keep = ({ value }: Op) =>
    recorder.write(
      [{ path, value, seen: live.map((op) => op.id) }],
      t("核对冲突后取此值", "Chosen to settle a conflict"),
    );
  return (
    <>
      <ul class="list">
        {live.map((op) => (
          <li key={op.id} class="list-row">
            <span class="grow">
              <strong class="field-line">{valueAt(recorder.layout, path, op.value)}</strong>
              <span class="muted small">
                {store.nameOf(op.author)} · {dateTime(op.at)}
              </span>
            </span>
            <Button busy={busy} onClick={() => run(() => keep(op))}>
              {t("取此值", "Keep this")}
            </Button>
          </li>
        ))}
      </ul>
      <Failure error={error} />
    </>
  );
}
