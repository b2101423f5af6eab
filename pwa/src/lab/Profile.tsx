import { t } from "../i18n.ts";
import { CheckField, Notice, SelectField, TextField } from "../ui/index.ts";
import { Emblem } from "./Emblem.tsx";
import { names } from "./names.ts";
import { type Form, Settings } from "./Settings.tsx";

function Fields({ lab, choices, profile, change, setLab }: Form) {
  const labels = names().profile;
  const line = (key: "name" | "address" | "contact" | "report_prefix", hint?: string) => (
    <TextField
      label={labels[key]}
      hint={hint}
      maxLength={200}
      value={profile[key]}
      onValue={(value) => change({ [key]: value })}
    />
  );
  const example = [profile.report_prefix.trim(), new Date().getFullYear(), "0001"].filter(Boolean).join("-");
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
          {line(
            "report_prefix",
            t(`编号形如 ${example}，每年从 1 起连续编号`, `Numbers look like ${example}, from 1 each year`),
          )}
          <SelectField
            label={labels.time_zone}
            hint={t("北京时间选 Asia/Shanghai", "Beijing time is Asia/Shanghai")}
            options={choices.time_zones.map((zone) => [zone, zone] as const)}
            value={profile.time_zone}
            onValue={(time_zone) => change({ time_zone })}
          />
        </div>
        <div class="lab-columns">
          <Emblem kind="logo" lab={lab} onChange={setLab}>
            {t("印在报告封面。PNG、JPEG 或 WebP。", "For the report's cover. PNG, JPEG or WebP.")}
          </Emblem>
          <Emblem kind="mark" lab={lab} onChange={setLab}>
            {t(
              "只上传本机构有权使用的标志。它印在每份签发的报告上，草稿不印。",
              "Only one that this lab may use. It goes on every issued report, and on no draft.",
            )}
          </Emblem>
        </div>
      </section>
      <section class="card stack">
        <h2>{t("审核与批准", "Review and approval")}</h2>
        <CheckField
          label={labels.self_review}
          value={profile.self_review}
          onValue={(self_review) => change({ self_review })}
        />
        <p class="muted small">
          {t(
            "只适用于人手不足的机构。这样签发的报告会写明这一点。",
            "For a very small lab. Such a report says so.",
          )}
        </p>
      </section>
    </>
  );
}

export function Profile() {
  return <Settings>{(form) => <Fields {...form} />}</Settings>;
}
