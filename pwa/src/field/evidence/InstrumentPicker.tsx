import { useState } from "preact/hooks";
import { t } from "../../i18n.ts";
import { store } from "../../store/index.ts";
import { Badge, Button, TextField } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { folder } from "./attached.ts";
import { labelOf, lapse, type Instrument } from "./instruments.ts";
import { suited } from "./suited.ts";

const SHOWN = 6;

export function InstrumentPicker({ entry }: { entry: Entry }) {
  const { recorder, scope, table } = entry;
  const record = recorder.record.value;
  const start = folder(scope, "instrument", table);
  const [search, setSearch] = useState("");
  const [most, setMost] = useState(SHOWN);
  // First those that this table names, those that suit it, and the trial's others. The order holds while the list is open.
  const [named] = useState(() => [...record.readings.keys()].filter((path) => path.includes("/instrument/")));
  const [suiting] = useState(() => suited(record, entry.cursor.sheet.value).map(({ path }) => path));
  const rank = ({ id }: Instrument) =>
    [
      named.includes(start + id),
      suiting.includes(start + id),
      named.some((path) => path.endsWith(id)),
    ].filter(Boolean).length;
  const offered = store.instruments.value.filter((each) => !each.retired || named.includes(start + each.id));
  const found = offered
    .filter((each) => `${labelOf(each)} ${each.model}`.toLowerCase().includes(search.trim().toLowerCase()))
    .sort((a, b) => rank(b) - rank(a));
  if (!offered.length)
    return (
      <p class="muted">{t("实验室的仪器台账还是空的。", "The lab's register of instruments is empty.")}</p>
    );
  return (
    <>
      {offered.length > SHOWN && (
        <TextField
          type="search"
          label={t("查找仪器", "Find an instrument")}
          value={search}
          onValue={setSearch}
        />
      )}
      <div class="list">
        {found.slice(0, most).map((instrument) => {
          const path = start + instrument.id;
          const [used, why] = [recorder.filled(path), lapse(record, instrument)];
          const toggle = (event: Event) => {
            event.preventDefault();
            entry.change([{ path, value: used ? null : labelOf(instrument) }]);
          };
          return (
            <label key={instrument.id} class="list-row">
              <input type="checkbox" checked={used} onClick={toggle} />
              <span class="grow">
                <strong class="field-line">{labelOf(instrument)}</strong>
                <span class="field-line muted small">
                  {[instrument.model, instrument.range].filter(Boolean).join(" · ")}
                </span>
                {why && <Badge tone="warn">{why}</Badge>}
              </span>
            </label>
          );
        })}
      </div>
      {found.length > most && <Button onClick={() => setMost(Infinity)}>{t("显示全部", "Show all")}</Button>}
    </>
  );
}
