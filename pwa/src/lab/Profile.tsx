import { t } from "../i18n.ts";
import { CheckField, Notice, SelectField, TextField } from "../ui/index.ts";
import { Emblem } from "./Emblem.tsx";
import { Fonts } from "./Fonts.tsx";
import { names } from "./names.ts";
import { type Form, Settings } from "./Settings.tsx";

function Fields(form: Form) {
  const { lab, choices, profile, change, setLab } = form;
  const labels = names().profile;
  const line = (key: "name" | "address" | "contact", hint?: string) => (
    <TextField
      label={labels[key]}
      hint={hint}
      maxLength={200}
      value={profile[key]}
      onValue={(value) => change({ [key]: value })}
    />
  );
  return (
    <>
      {!lab.profile.name && (
        <Notice tone="warn">
          {t("填写机构名称后才能签发报告。", "No report can be issued until the lab has a name.")}
        </Notice>
      )}
      <section class="card stack">
        <h2>{t("报告上的机构信息", "On the lab's reports")}</h2>
        {line("name")}
        <div class="lab-columns">
          {line("address")}
          {line("contact", t("电话或电子邮箱", "Telephone or e-mail"))}
          <SelectField
            label={labels.time_zone}
            hint={t("北京时间选 Asia/Shanghai", "Beijing time is Asia/Shanghai")}
            options={choices.time_zones.map((zone) => [zone, zone] as const)}
            value={profile.time_zone}
            onValue={(time_zone) => change({ time_zone })}
          />
        </div>
        <Emblem kind="logo" lab={lab} onChange={setLab}>
          {t("印在报告封面。PNG、JPEG 或 WebP。", "For the report's cover. PNG, JPEG or WebP.")}
        </Emblem>
      </section>
      <section class="card stack">
        <h2>{t("现场", "In the field")}</h2>
        <CheckField
          label={labels.field_findings}
          value={profile.field_findings}
          onValue={(field_findings) => change({ field_findings })}
        />
        <p class="muted small">
          {t(
            "关闭后，试验员看不到结果、指标和初判；手机下次同步时生效。",
            "When off, testers see no results, limits or findings. A phone follows at its next sync.",
          )}
        </p>
      </section>
      <Fonts {...form} />
    </>
  );
}

export function Profile() {
  return <Settings>{(form) => <Fields {...form} />}</Settings>;
}
