import { useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { INSPECTION, locate } from "../../layout/cells.ts";
import { MODEL, prefill } from "../../layout/prefill.ts";
import type { Layout } from "../../layout/types.ts";
import { show } from "../../layout/values.ts";
import { navigate } from "../../shell/router.ts";
import { store, type TrialSummary } from "../../store/index.ts";
import { BarTitle, Button, Failure, Notice, SelectField, TextField, useAction } from "../../ui/index.ts";
import { tableLink, trialLink } from "../links.ts";
import { dayOf } from "../today.ts";
import { boardOf } from "../trial/Standing.tsx";
import { newCode } from "./code.ts";
import { copied, RETEST_OF } from "./copying.ts";
import { isChosenKind, ItemPicker, itemsOf } from "./Items.tsx";
import { designation, trialName } from "./TrialName.tsx";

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

function optionOf({ id, standard, heading, touchedAt }: TrialSummary): [string, string] {
  const day = heading.get("site/date") ?? dayOf(Date.parse(touchedAt));
  return [
    id,
    [trialName(standard, heading).title, heading.get("setup/maker"), day].filter(Boolean).join(" · "),
  ];
}

function Kinds({ layout, kind, onKind }: { layout: Layout; kind?: string; onKind: (kind: string) => void }) {
  return (
    <div class="field-tabs" role="group" aria-label={t("检验类别", "Kind of inspection")}>
      {locate(layout, INSPECTION)?.field.choices.map(({ key, label }) => (
        <button
          key={key}
          type="button"
          data-choice={key}
          aria-pressed={key === kind}
          onClick={() => onKind(key)}
        >
          {say(label)}
        </button>
      ))}
    </div>
  );
}

export function NewTrial() {
  const layouts = store.layouts.value.filter(({ retired }) => !retired);
  const [chosen, setChosen] = useState<string>();
  const [model, setModel] = useState("");
  const [earlier, setEarlier] = useState("");
  /** The set-up that was picked or copied here, and the standard that it is for. */
  const [picked, setPicked] = useState({ standard: "", values: new Map<string, string>() });
  const { run, busy, error } = useAction();
  const layout = layouts.find((each) => (chosen ? each.id === chosen : prefill(each.prefills, model).size));
  const given = picked.standard === layout?.id ? picked.values : new Map<string, string>();
  // The earlier trial may have corrected what its own model code says.
  const implied = prefill(given.get(MODEL) === model.trim() ? [] : (layout?.prefills ?? []), model);
  const others = store.trials.value.filter(({ standard }) => standard === layout?.id);
  const source = others.find(({ id }) => id === earlier);
  const items = layout && isChosenKind(given) ? itemsOf(layout) : [];
  const ticked = items.filter(({ path }) => given.get(path) === "yes").length;

  function pick(under: Layout, path: string, value: string) {
    setPicked({ standard: under.id, values: new Map(given).set(path, value) });
  }

  async function copy(under: Layout, id: string) {
    const trial = id ? await store.openTrial(id) : null;
    const values = copied(under, trial?.readings.value ?? new Map());
    const kind = given.get(INSPECTION);
    if (kind) values.set(INSPECTION, kind);
    setChosen(under.id);
    setEarlier(id);
    setPicked({ standard: under.id, values });
    if (!model.trim() || model === given.get(MODEL)) setModel(values.get(MODEL) ?? "");
  }

  async function create(under: Layout) {
    const values = new Map([...given, [MODEL, model.trim()], ...implied]);
    if (!items.length) for (const { path } of itemsOf(under)) values.delete(path);
    const report = source && given.get(INSPECTION) === "retest" && boardOf(source)?.report;
    if (report) values.set(RETEST_OF, report);
    const { id } = newCode(
      under.id,
      store.layouts.value.map((each) => each.id),
    );
    await store.createTrial(
      under.id,
      [...values].flatMap(([path, value]) => (value ? [{ path, value }] : [])),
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
        {layout && others.length > 0 && (
          <SelectField
            label={t("沿用以前试验的基本信息", "Copy an earlier trial's set-up")}
            hint={
              source &&
              t(
                "抽样和约定的指标不沿用。请核对样机参数。",
                "Not its sampling or agreed limits. Check the machine's figures.",
              )
            }
            options={[["", t("不沿用", "None")], ...others.map(optionOf)]}
            value={source?.id ?? ""}
            onValue={(id) => run(() => copy(layout, id))}
          />
        )}
        {layout && (
          <Kinds
            layout={layout}
            kind={given.get(INSPECTION)}
            onKind={(kind) => pick(layout, INSPECTION, kind)}
          />
        )}
        {layout && items.length > 0 && (
          <>
            <h2>{t(`检验项目（已选 ${ticked}）`, `Items to test (${ticked})`)}</h2>
            <ItemPicker
              layout={layout}
              readings={given}
              onChange={(path, on) => pick(layout, path, on ? "yes" : "")}
            />
          </>
        )}
        <Failure error={error} />
        <Button class={layout && "field-start"} kind="primary" type="submit" busy={busy} disabled={!layout}>
          {t("开始记录", "Start recording")}
        </Button>
      </form>
    </main>
  );
}
