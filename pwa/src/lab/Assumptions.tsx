import { put, remove } from "../http.ts";
import { dateTime, say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Badge, Button, Failure, useAction } from "../ui/index.ts";
import { type Form, Settings } from "./Settings.tsx";

interface Props {
  entry: Schema["AssumptionEntry"];
  form: Form;
}

function Confirmation({ entry, form: { lab, profile, setLab } }: Props) {
  const url = `/api/v1/lab/methods/${entry.id}`;
  const confirmed = lab.methods[entry.id];
  const alternative = lab.profile.alternatives.includes(entry.id);
  const wording = ((alternative && entry.alternative) || entry.default).zh;
  const action = useAction();
  if (alternative !== profile.alternatives.includes(entry.id))
    return <p class="muted small">{t("保存之后须重新确认。", "Once saved, it must be confirmed anew.")}</p>;
  const when = confirmed && `${confirmed.by_name} · ${dateTime(confirmed.at)}`;
  return (
    <>
      <div class="row lab-confirmation">
        <Badge tone={confirmed ? "good" : "warn"}>
          {confirmed ? t("已确认", "Confirmed") : t("未确认", "Unconfirmed")}
        </Badge>
        <span class="grow muted small">{when}</span>
        <Button
          kind={confirmed ? "quiet" : "plain"}
          busy={action.busy}
          onClick={() =>
            action.run(async () => setLab(await (confirmed ? remove(url) : put(url, { wording }))))
          }
        >
          {confirmed ? t("撤销确认", "Take it back") : t("与标准文本一致，确认", "It agrees with our copy")}
        </Button>
      </div>
      <Failure error={action.error} />
    </>
  );
}

function Choice({ entry, form }: Props) {
  const { alternatives } = form.profile;
  const others = alternatives.filter((id) => id !== entry.id);
  const option = (alternative: boolean, words: string) => (
    <label class="form-check">
      <input
        type="radio"
        name={entry.id}
        disabled={!form.admin}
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
    <fieldset class="lab-plain lab-group">
      <legend>{say(entry.title)}</legend>
      {entry.why && <p class="muted small">{say(entry.why)}</p>}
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
      <Confirmation entry={entry} form={form} />
    </fieldset>
  );
}

function Groups(form: Form) {
  const { assumptions, standards } = form.choices;
  return (
    <>
      <p>
        {t(
          "下列各点是田检在标准文本未写明或未能核实之处采用的方法。请负责人对照本机构的标准文本，逐项确认一次；未确认的，报告上会注明。只有管理员可以改选备选解释：改选后，未批准的试验按新的方法判定，已批准的不变。",
          "These are the methods that Tianjian uses where a text is silent or could not be checked. A lead confirms each once against the lab's own copy, and reports name the rest as unconfirmed. Only an admin can choose an alternative, which applies to every trial that is not yet approved.",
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
  return <Settings shared>{(form) => <Groups {...form} />}</Settings>;
}
