import { say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { type Form, Settings } from "./Settings.tsx";

function Choice({ entry, form }: { entry: Schema["AssumptionEntry"]; form: Form }) {
  const { alternatives } = form.profile;
  const others = alternatives.filter((id) => id !== entry.id);
  const option = (alternative: boolean, words: string) => (
    <label class="form-check">
      <input
        type="radio"
        name={entry.id}
        checked={alternatives.includes(entry.id) === alternative}
        onChange={() => form.change({ alternatives: alternative ? [...others, entry.id] : others })}
      />
      <span>
        {words}{" "}
        <span class="muted small">{alternative ? t("备选", "alternative") : t("默认", "default")}</span>
      </span>
    </label>
  );
  return (
    <fieldset class="lab-plain lab-assumption">
      <legend>{say(entry.title)}</legend>
      {entry.alternative ? (
        <>
          {option(false, say(entry.default))}
          {option(true, say(entry.alternative))}
        </>
      ) : (
        <p>
          {say(entry.default)} <span class="muted small">{t("无备选解释", "no alternative")}</span>
        </p>
      )}
    </fieldset>
  );
}

function Groups(form: Form) {
  const { assumptions, standards } = form.choices;
  return (
    <>
      <p>
        {t(
          "下列各点未能从已发布的标准文本得到确认。请对照本机构的标准文本核对。改选之后，所有未批准的试验按新的解释判定，报告会写明；已批准的试验不变。",
          "These points could not be confirmed from a published text: check them against the lab's own copy. A change applies to every trial that is not approved, and reports say so. Approved trials stay as they are.",
        )}
      </p>
      {[...new Set(assumptions.map((entry) => entry.standard))].map((standard) => (
        <section key={standard} class="card stack">
          <h2>{standard ? say(standards[standard]!) : t("多个标准共用", "Shared by several standards")}</h2>
          {assumptions
            .filter((entry) => entry.standard === standard)
            .map((entry) => (
              <Choice key={entry.id} entry={entry} form={form} />
            ))}
        </section>
      ))}
    </>
  );
}

export function Assumptions() {
  return <Settings>{(form) => <Groups {...form} />}</Settings>;
}
