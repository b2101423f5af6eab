import { useState } from "preact/hooks";
import { say, t } from "../i18n.ts";
import { store } from "../store/index.ts";
import { CheckField, Loading, SelectField } from "../ui/index.ts";
import { Download } from "./Download.tsx";
import { standardName, standards } from "./standards.ts";

const COUNTS = ["1", "2", "3", "4"].map((count) => [count, count] as const);

function Chosen({ id, values }: { id: string; values: { machines: string; inspection: string } }) {
  const [items, setItems] = useState<string[]>([]);
  const layout = store.layouts.value.find((each) => each.id === id);
  const table = layout?.sections.flatMap((section) => section.tables).find((each) => each.id === "items");
  const choose = (key: string, on: boolean) =>
    setItems(on ? [...items, key] : items.filter((x) => x !== key));
  return (
    <details class="files-group">
      <summary>{standardName(id)}</summary>
      <div class="stack">
        <div class="files-items">
          {table?.once.map(({ key, label }) => (
            <CheckField
              key={key}
              label={say(label)}
              value={items.includes(key)}
              onValue={(on) => choose(key, on)}
            />
          ))}
        </div>
        {items.length > 0 && (
          <div class="row">
            <Download path={`standards/${id}/record.xlsx`} values={{ ...values, items: items.join(",") }}>
              {t(`下载这 ${items.length} 个项目的记录表`, `Download for these items (${items.length})`)}
            </Download>
          </div>
        )}
      </div>
    </details>
  );
}

export function Blanks() {
  const [machines, setMachines] = useState("2");
  const [inspection, setInspection] = useState("");
  return (
    <section class="card stack">
      <h2>{t("空白记录表", "Blank workbooks")}</h2>
      <p class="muted">
        {t(
          "在 Excel 或 WPS 中填写后导入，也可按 A4 打印，带到田间备用。",
          "Fill one in with Excel or WPS and import it, or print it on A4 to take to the field.",
        )}
      </p>
      <div class="files-fields">
        <SelectField
          label={t("样机台数", "Machines")}
          value={machines}
          onValue={setMachines}
          options={COUNTS}
        />
        <SelectField
          label={t("项目范围", "Items")}
          value={inspection}
          onValue={setInspection}
          options={[
            ["", t("全部项目", "All")],
            ["commissioned", t("委托检验（选定项目）", "Chosen: a commissioned test")],
            ["supervision", t("监督抽查（选定项目）", "Chosen: a supervision check")],
            ["retest", t("复检（选定项目）", "Chosen: a retest")],
          ]}
        />
      </div>
      {!standards().length && <Loading />}
      {standards().map(([id, name]) =>
        inspection ? (
          <Chosen key={id} id={id} values={{ machines, inspection }} />
        ) : (
          <div key={id} class="row">
            <span class="grow">{name}</span>
            <Download
              path={`standards/${id}/record.xlsx`}
              values={{ machines }}
              label={t(`下载 ${name}`, `Download ${name}`)}
            >
              {t("下载", "Download")}
            </Download>
          </div>
        ),
      )}
    </section>
  );
}
