/** Who signs, and what vouches for a report: the accreditation mark, the certificate and the seal. */
import { get } from "../http.ts";
import { say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { CheckField, Failure, useLoad } from "../ui/index.ts";
import { Certificate } from "./Certificate.tsx";
import { Emblem } from "./Emblem.tsx";
import { names } from "./names.ts";
import { type Form, Settings } from "./Settings.tsx";

function Approvers({ choices, profile, change }: Form) {
  const leads = useLoad((signal) => get<Schema["Signatory"][]>("/api/v1/lab/signatories", signal), []);
  return (
    <section class="card stack">
      <h2>{names().profile.approvers}</h2>
      <p class="muted small">
        {t(
          "某个标准下没有勾选任何人时，每位负责人都可以批准。",
          "Where nobody is ticked, every lead may approve.",
        )}
      </p>
      <Failure error={leads.error} retry={leads.reload} />
      {Object.entries(choices.standards).map(([id, title]) => {
        const chosen = profile.approvers[id] ?? [];
        const shown = (name: string) => leads.data?.find((lead) => lead.name === name)?.display_name ?? name;
        const active = (leads.data ?? []).filter((lead) => !lead.disabled).map((lead) => lead.name);
        const choose = (name: string, on: boolean) =>
          change({
            approvers: {
              ...profile.approvers,
              [id]: on ? [...chosen, name] : chosen.filter((x) => x !== name),
            },
          });
        return (
          <fieldset key={id} class="lab-plain lab-group">
            <legend>{say(title)}</legend>
            <div class="lab-ticks">
              {[...new Set([...active, ...chosen])].map((name) => (
                <CheckField
                  key={name}
                  label={shown(name)}
                  value={chosen.includes(name)}
                  onValue={(on) => choose(name, on)}
                />
              ))}
            </div>
          </fieldset>
        );
      })}
    </section>
  );
}

function Mark({ lab, choices, profile, change, setLab }: Form) {
  return (
    <section class="card stack">
      <h2>{t("认可标志", "Accreditation")}</h2>
      <Emblem kind="mark" lab={lab} onChange={setLab}>
        {t(
          "只上传本机构有权使用的标志。草稿不印；批准时也可以对单份报告不加。",
          "Only one that this lab may use. No draft bears it, and an approver can leave it off one report.",
        )}
      </Emblem>
      <fieldset class="lab-plain lab-group">
        <legend>{names().profile.mark_on}</legend>
        {Object.entries(choices.standards).map(([id, title]) => {
          const draft = choices.drafts.includes(id);
          return (
            <CheckField
              key={id}
              label={say(title) + (draft ? t("（草案）", " (draft)") : "")}
              value={profile.mark_on[id] ?? (profile.mark_on_drafts || !draft)}
              onValue={(on) => change({ mark_on: { ...profile.mark_on, [id]: on } })}
            />
          );
        })}
      </fieldset>
    </section>
  );
}

function Fields(form: Form) {
  const { lab, profile, change, setLab } = form;
  const labels = names().profile;
  return (
    <>
      <section class="card stack">
        <h2>{t("审核与批准", "Review and approval")}</h2>
        <CheckField
          label={labels.distinct_signers}
          value={profile.distinct_signers}
          onValue={(distinct_signers) => change({ distinct_signers })}
        />
        <CheckField
          label={labels.self_review}
          value={profile.self_review}
          onValue={(self_review) => change({ self_review })}
        />
        <p class="muted small">
          {t(
            "后一项只适用于人手不足的机构。这样签发的报告会写明这一点。",
            "The second is for a very small lab. Such a report says so.",
          )}
        </p>
      </section>
      <Approvers {...form} />
      <Mark {...form} />
      <section class="card stack">
        <h2>{t("数字签名与印章", "Digital signature and seal")}</h2>
        <Certificate />
        <Emblem kind="seal" lab={lab} onChange={setLab}>
          {t(
            "裁到印章边缘，白底或透明。只印在带数字签名的文件上。",
            "Cropped to the seal, on white or clear. It is printed only on documents that are digitally signed.",
          )}
        </Emblem>
      </section>
    </>
  );
}

export function Signing() {
  return <Settings>{(form) => <Fields {...form} />}</Settings>;
}
