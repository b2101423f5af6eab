import { useState } from "preact/hooks";
import { say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { SelectField, TextField } from "../ui/index.ts";
import { type Form, Settings } from "./Settings.tsx";

type Stated = Form["profile"]["uncertainties"][string][string];

interface Props {
  measure: Schema["MeasureEntry"];
  stated: Stated | undefined;
  onChange: (stated: Stated) => void;
}

function Measure({ measure, stated = { value: "", relative: false, k: "2" }, onChange }: Props) {
  return (
    <fieldset class="lab-plain lab-group">
      <legend>{say(measure.name)}</legend>
      <div class="lab-uncertainty">
        <TextField
          label={stated.value || !measure.unit ? "U" : `U / ${measure.unit}`}
          inputMode="decimal"
          maxLength={20}
          value={stated.value}
          onValue={(value) => onChange({ ...stated, value })}
        />
        {stated.value && (
          <>
            <SelectField
              label={t("单位", "Unit")}
              options={[
                ["unit", measure.unit || "1"],
                ["relative", t("%（相对）", "% of the result")],
              ]}
              value={stated.relative ? "relative" : "unit"}
              onValue={(kind) => onChange({ ...stated, relative: kind === "relative" })}
            />
            <TextField
              label="k"
              inputMode="decimal"
              maxLength={20}
              value={stated.k}
              onValue={(k) => onChange({ ...stated, k })}
            />
          </>
        )}
      </div>
    </fieldset>
  );
}

function Standard({ id, choices, profile, change }: Form & { id: string }) {
  const entered = profile.uncertainties[id] ?? {};
  const count = Object.keys(entered).length;
  const [open, setOpen] = useState(false);
  const enter = (measure: string, stated: Stated) => {
    const kept = Object.entries({ ...entered, [measure]: stated }).filter(([, each]) => each.value.trim());
    change({ uncertainties: { ...profile.uncertainties, [id]: Object.fromEntries(kept) } });
  };
  return (
    <details class="card lab-standard" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <strong>{say(choices.standards[id]!)}</strong>{" "}
        <span class="muted">{t(`已填 ${count} 项`, `${count} entered`)}</span>
      </summary>
      <div class="lab-columns">
        {open &&
          choices.measures[id]?.map((measure) => (
            <Measure
              key={measure.id}
              measure={measure}
              stated={entered[measure.id]}
              onChange={(stated) => enter(measure.id, stated)}
            />
          ))}
      </div>
    </details>
  );
}

export function Uncertainties() {
  return (
    <Settings>
      {(form) => (
        <>
          <p>
            {t(
              "填写本机构评定的扩展不确定度 U 和包含因子 k，没有评定的留空。报告会印出它们；结果与限值之差小于 U 时，审核页会提示。判定不变，仍是简单接受。",
              "Enter the expanded uncertainties U that the lab has worked out, with their coverage factors k. Reports print them, and a trial's page points out a result that is nearer its limit than U. Findings do not change: the rule stays simple acceptance.",
            )}
          </p>
          {Object.keys(form.choices.standards).map((id) => (
            <Standard key={id} id={id} {...form} />
          ))}
        </>
      )}
    </Settings>
  );
}
