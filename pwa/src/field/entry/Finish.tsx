import { say, t } from "../../i18n.ts";
import { tableName } from "../../layout/cells.ts";
import { missing } from "../../layout/counts.ts";
import { goBack, navigate } from "../../shell/router.ts";
import { Button } from "../../ui/index.ts";
import { lacksInstrument } from "../evidence/instruments.ts";
import { suited } from "../evidence/suited.ts";
import { tableLink, trialLink } from "../links.ts";
import { isUnused, placesOf } from "../trial/progress.ts";
import { ITEMS } from "../trials/Items.tsx";
import type { Entry } from "./entry.ts";

/** In the keypad's place once the walk has ended. `back` is where the tester came from. */
export function Finish({ entry, back }: { entry: Entry; back: string }) {
  const { recorder, cursor, scope, table } = entry;
  const record = recorder.record.value;
  const gaps = missing(record, cursor.sheet.value).filter(({ path }) => !entry.saving.value.has(path));
  const ticked = [...cursor.sheet.value.once.texts.values()].filter((value) => value === "yes").length;
  const lacks = lacksInstrument(record, cursor.sheet.value);
  const offered = lacks ? suited(record, cursor.sheet.value) : [];
  const places = placesOf(record, true);
  const here = places.findIndex((place) => place.scope === scope && place.table === table);
  const next =
    back === trialLink(recorder.id) &&
    here >= 0 &&
    places.slice(here + 1).find((place) => !isUnused(record, place));
  return (
    <div class="pad-finish stack">
      <h2>
        {gaps.length
          ? t(`本表还缺 ${gaps.length} 项`, `Missing from this table: ${gaps.length}`)
          : table.id === ITEMS
            ? t(`已选 ${ticked} 项`, `Items chosen: ${ticked}`)
            : t("本表已填完", "This table is complete")}
      </h2>
      {offered.map((change) => (
        <Button key={change.path} icon="add" onClick={() => entry.change([change])}>
          {t("所用仪器：", "Instrument used: ") + change.value}
        </Button>
      ))}
      <div class="field-pair">
        {table.id !== ITEMS && cursor.previous() && (
          <Button onClick={() => entry.go(cursor.previous())}>{t("上一个", "Previous")}</Button>
        )}
        {gaps[0] && (
          <Button onClick={() => cursor.start(gaps[0]!.path)}>{t("去补上", "Fill the gaps")}</Button>
        )}
        {lacks && (
          <Button onClick={() => entry.open({ kind: "evidence" })}>
            {offered.length ? t("别的仪器", "Another instrument") : t("记下所用仪器", "Name the instrument")}
          </Button>
        )}
      </div>
      {next ? (
        <Button
          kind="primary"
          onClick={() => navigate(tableLink(recorder.id, next.scope, next.table), { replace: true })}
        >
          {t("下一张表：", "Next table: ") +
            say(next.scope === scope ? next.table.title : tableName(next.table, next.scope))}
        </Button>
      ) : (
        <Button kind="primary" onClick={() => goBack(back)}>
          {t("完成", "Done")}
        </Button>
      )}
    </div>
  );
}
