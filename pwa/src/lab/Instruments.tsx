import { useState } from "preact/hooks";
import { get } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Badge, Button, Failure, Loading, Notice, useLoad } from "../ui/index.ts";
import { standing, today } from "./calibration.ts";
import { InstrumentForm } from "./InstrumentForm.tsx";

type Instrument = Schema["Instrument"];

function Standing({ instrument }: { instrument: Instrument }) {
  if (instrument.retired) return <Badge tone="neutral">{t("已停用", "Retired")}</Badge>;
  const now = standing(instrument.calibrations, today());
  switch (now.state) {
    case "none":
      return <Badge tone="bad">{t("未校准", "Not calibrated")}</Badge>;
    case "lapsed":
      return <Badge tone="bad">{t(`已于 ${now.until} 到期`, `Ran out on ${now.until}`)}</Badge>;
    case "soon":
      return <Badge tone="warn">{t(`即将到期：${now.until}`, `Due soon: ${now.until}`)}</Badge>;
    case "valid":
      return <Badge tone="good">{t(`有效至 ${now.until}`, `Valid to ${now.until}`)}</Badge>;
  }
}

function details({ model, serial, range, accuracy }: Instrument): string {
  return [model, serial, range, accuracy].filter(Boolean).join(" · ");
}

export function Instruments() {
  const register = useLoad((signal) => get<Instrument[]>("/api/v1/instruments", signal), []);
  const [search, setSearch] = useState("");
  const [editing, setEditing] = useState<Instrument | "new" | null>(null);
  const wanted = search.trim().toLowerCase();
  const shown = register.data
    ?.filter((each) => `${each.name} ${each.number} ${details(each)}`.toLowerCase().includes(wanted))
    .sort((a, b) => Number(a.retired) - Number(b.retired));
  const close = () => {
    setEditing(null);
    register.reload();
  };
  return (
    <>
      <div class="row">
        <input
          class="grow"
          type="search"
          aria-label={t("查找仪器", "Find an instrument")}
          placeholder={t("名称、编号或型号", "Name, number or model")}
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        <Button kind="primary" icon="add" onClick={() => setEditing("new")}>
          {t("登记仪器", "Add an instrument")}
        </Button>
      </div>
      <Failure error={register.error} retry={register.reload} />
      {!shown && !register.error && <Loading />}
      {shown?.length === 0 && (
        <Notice tone="info">
          {wanted
            ? t("没有符合的仪器。", "No instrument matches.")
            : t(
                "台账还是空的。登记之后，试验员可在手机上为每张表选择所用的仪器。",
                "The register is empty. Once it has instruments, testers name one for each table on their phones.",
              )}
        </Notice>
      )}
      {!!shown?.length && (
        <ul class="list">
          {shown.map((each) => (
            <li key={each.id}>
              <button type="button" class="list-row lab-instrument" onClick={() => setEditing(each)}>
                <span>
                  <strong>{each.name}</strong> {each.number}
                  <span class="muted small lab-details">{details(each)}</span>
                </span>
                <Standing instrument={each} />
              </button>
            </li>
          ))}
        </ul>
      )}
      {editing && <InstrumentForm instrument={editing === "new" ? null : editing} onClose={close} />}
    </>
  );
}
