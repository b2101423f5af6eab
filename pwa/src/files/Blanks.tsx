import { useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { Loading, SelectField } from "../ui/index.ts";
import { Download } from "./Download.tsx";
import { standards } from "./standards.ts";

const COUNTS = ["1", "2", "3", "4"].map((count) => [count, count] as const);

export function Blanks() {
  const [machines, setMachines] = useState("2");
  return (
    <section class="card stack">
      <h2>{t("空白记录表", "Blank workbooks")}</h2>
      <p class="muted">
        {t(
          "在 Excel 或 WPS 中填写后导入，也可按 A4 打印，带到田间备用。",
          "Fill one in with Excel or WPS and import it, or print it on A4 to take to the field.",
        )}
      </p>
      <SelectField
        label={t("样机台数", "Machines")}
        value={machines}
        onValue={setMachines}
        options={COUNTS}
      />
      {!standards().length && <Loading />}
      {standards().map(([id, name]) => (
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
      ))}
    </section>
  );
}
