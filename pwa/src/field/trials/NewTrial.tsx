import { useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { locate } from "../../layout/cells.ts";
import { MODEL, prefill } from "../../layout/prefill.ts";
import type { Layout } from "../../layout/types.ts";
import { show } from "../../layout/values.ts";
import { navigate } from "../../shell/router.ts";
import { store } from "../../store/index.ts";
import { BarTitle, Button, Failure, Notice, TextField, useAction } from "../../ui/index.ts";
import { tableLink, trialLink } from "../links.ts";
import { newCode } from "./code.ts";
import { designation } from "./TrialName.tsx";

function Implied({ layout, values }: { layout: Layout; values: Map<string, string> }) {
  const words = [...values].flatMap(([path, value]) => {
    const field = locate(layout, path)?.field;
    return field ? [`${say(field.label)}${t("：", ": ")}${say(show(field, value))} ${field.unit}`] : [];
  });
  if (!words.length) return null;
  return (
    <Notice tone="info">
      <strong>
        {t("按型号预填，之后可以修改", "Filled in from the model code; you can change it later")}
      </strong>
      {words.map((line) => (
        <span key={line} class="field-line">
          {line}
        </span>
      ))}
    </Notice>
  );
}

export function NewTrial() {
  const layouts = store.layouts.value;
  const [chosen, setChosen] = useState<string>();
  const [model, setModel] = useState("");
  const { run, busy, error } = useAction();
  const layout = layouts.find((each) => (chosen ? each.id === chosen : prefill(each.prefills, model).size));
  const implied = prefill(layout?.prefills ?? [], model);

  async function create(under: Layout) {
    const values = model.trim() ? [[MODEL, model.trim()] as const, ...implied] : [];
    const { id } = newCode(
      under.id,
      layouts.map((each) => each.id),
    );
    await store.createTrial(
      under.id,
      values.map(([path, value]) => ({ path, value })),
      id,
    );
    const first = under.sections[0]!.tables[0]!;
    navigate(trialLink(id), { replace: true });
    navigate(tableLink(id, first.scope, first));
  }

  return (
    <main class="page narrow">
      <BarTitle title={t("新建试验", "New trial")} back="#/" />
      {!layouts.length && (
        <Notice tone="warn">
          {t("本机还没有标准的表格，请联网同步一次。", "This device has no forms yet: sync once.")}
        </Notice>
      )}
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (layout) void run(() => create(layout));
        }}
      >
        <div class="list" role="radiogroup" aria-label={t("标准", "Standard")}>
          {layouts.map((each) => (
            <label key={each.id} class="list-row">
              <input
                type="radio"
                name="standard"
                value={each.id}
                checked={each === layout}
                onChange={() => setChosen(each.id)}
              />
              <span class="grow">
                <strong class="field-line">{say(each.title)}</strong>
                <span class="field-line muted small">{designation(each)}</span>
              </span>
            </label>
          ))}
        </div>
        <TextField
          label={t("型号", "Model")}
          hint={
            layout?.model_example
              ? t(`例如 ${layout.model_example}`, `Such as ${layout.model_example}`)
              : undefined
          }
          autocapitalize="characters"
          autocomplete="off"
          value={model}
          onValue={setModel}
        />
        {layout && <Implied layout={layout} values={implied} />}
        <Failure error={error} />
        <Button kind="primary" type="submit" busy={busy} disabled={!layout}>
          {t("开始记录", "Start recording")}
        </Button>
      </form>
    </main>
  );
}
