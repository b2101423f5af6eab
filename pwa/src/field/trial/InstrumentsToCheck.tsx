import { say, t } from "../../i18n.ts";
import { tableName } from "../../layout/cells.ts";
import { ANY_ROW } from "../../layout/counts.ts";
import { Button, Failure, useAction } from "../../ui/index.ts";
import { folder } from "../evidence/attached.ts";
import { lacksInstrument, lapses } from "../evidence/instruments.ts";
import { suited } from "../evidence/suited.ts";
import { tableLink } from "../links.ts";
import { Folded, Group, Pointer } from "./Pointer.tsx";
import type { Progress } from "./progress.ts";
import type { Recorder } from "./recorder.ts";

const UNFOLDED = 2;

/** For the leaving check: calibrations that have run out, and tables that name no instrument. */
export function InstrumentsToCheck({ recorder, all }: { recorder: Recorder; all: Progress[] }) {
  const { run, busy, error } = useAction();
  const record = recorder.record.value;
  const pointer = ({ scope, table }: Progress, words: string) => (
    <Pointer
      icon="info"
      where={say(tableName(table, scope))}
      to={tableLink(recorder.id, scope, table, {
        at: folder(scope, "instrument", table) + ANY_ROW,
        from: "leaving",
      })}
    >
      {words}
    </Pointer>
  );
  const lapsed = all.flatMap((each) => lapses(record, each.sheet).map((why) => pointer(each, why)));
  const lacking = all
    .filter(({ sheet }) => lacksInstrument(record, sheet))
    .map((each) => ({ each, offered: suited(record, each.sheet) }));
  const unnamed = lacking.map(({ each, offered }) => {
    const names = offered.map(({ value }) => value).join(t("、", ", "));
    return pointer(
      each,
      t("还没有记下所用仪器", "No instrument is named") +
        (names && t(`。可沿用：${names}`, `. Offered: ${names}`)),
    );
  });
  const changes = lacking.flatMap(({ offered }) => offered);
  const reuse = changes.length > 0 && (
    <Button busy={busy} onClick={() => run(() => recorder.write(changes))}>
      {t("全部沿用", "Use all that are offered")}
    </Button>
  );
  const few = unnamed.length <= UNFOLDED;
  return (
    <>
      <Group title={t("仪器", "Instruments")} items={few ? [...lapsed, ...unnamed] : lapsed}>
        {few && reuse}
      </Group>
      <Folded
        title={t(`${unnamed.length} 张表还没有记下仪器`, `Tables that name no instrument: ${unnamed.length}`)}
        items={few ? [] : unnamed}
      >
        {reuse}
      </Folded>
      <Failure error={error} />
    </>
  );
}
