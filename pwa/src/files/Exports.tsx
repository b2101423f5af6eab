import { useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { Button, SelectField, TextField } from "../ui/index.ts";
import { Download } from "./Download.tsx";
import { standards } from "./standards.ts";
import { type Picked, trialName, TrialPicker } from "./TrialPicker.tsx";

function OneTrial() {
  const [trial, setTrial] = useState<Picked>();
  const [picking, setPicking] = useState(false);
  const files = [
    ["results.xlsx", t("结果表", "Results")],
    ["record.xlsx", t("记录表", "Record")],
    ["readings.csv", "CSV"],
    ["trial.json", "JSON"],
  ];
  return (
    <>
      <div class="row">
        <h3 class="grow">{trial ? trialName(trial) : t("一项试验", "One trial")}</h3>
        <Button icon="search" onClick={() => setPicking(true)}>
          {t("选择试验", "Choose a trial")}
        </Button>
      </div>
      {trial && (
        <div class="row">
          {files.map(([file, name]) => (
            <Download key={file} path={`trials/${trial.id}/${file}`}>
              {name}
            </Download>
          ))}
        </div>
      )}
      {picking && <TrialPicker onPick={setTrial} onClose={() => setPicking(false)} />}
    </>
  );
}

function Summary() {
  const [standard, setStandard] = useState("");
  const [since, setSince] = useState("");
  const [until, setUntil] = useState("");
  return (
    <>
      <h3>{t("多项试验的汇总", "A summary of many")}</h3>
      <div class="files-fields">
        <SelectField
          label={t("标准", "Standard")}
          value={standard}
          onValue={setStandard}
          options={[["", t("全部", "All")], ...standards()]}
        />
        <TextField
          type="date"
          max="9999-12-31"
          label={t("试验日期从", "Tested from")}
          value={since}
          onValue={setSince}
        />
        <TextField type="date" max="9999-12-31" label={t("到", "To")} value={until} onValue={setUntil} />
      </div>
      <div class="row">
        <Download path="exports/summary.xlsx" values={{ standard, since, until }}>
          {t("汇总表", "Summary")}
        </Download>
      </div>
    </>
  );
}

export function Exports() {
  return (
    <section class="card stack">
      <h2>{t("导出", "Export")}</h2>
      <OneTrial />
      <Summary />
      <p class="muted small">
        {t(
          "供 Datasette 或 pandas 分析的全部数据，在服务器上运行：",
          "For Datasette or pandas, run on the server: ",
        )}
        <code>tianjian export all.sqlite</code>
      </p>
    </section>
  );
}
