import { useState } from "preact/hooks";
import { post, put } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, CheckField, Dialog, Failure, TextField, useAction } from "../ui/index.ts";
import { yearFrom } from "./calibration.ts";
import { names } from "./names.ts";

type Instrument = Schema["Instrument"];
type Calibration = Instrument["calibrations"][number];
type Entry = Omit<Instrument, "id" | "version">;

const LINES = ["name", "number", "model", "serial", "range", "accuracy"] as const;
const EMPTY: Entry = {
  name: "",
  number: "",
  model: "",
  serial: "",
  range: "",
  accuracy: "",
  retired: false,
  calibrations: [],
};

/** On a phone the form is taller than the screen, and a refusal at its end would go unseen. */
function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

function Period({
  period,
  onChange,
}: {
  period: Calibration;
  onChange: (period: Calibration | null) => void;
}) {
  // The end follows the start until somebody sets it to something else.
  const setStart = (start: string) => {
    const usual = !period.end || (period.start && period.end === yearFrom(period.start));
    onChange({ ...period, start, end: usual ? start && yearFrom(start) : period.end });
  };
  const day = { type: "date", required: true, max: "9998-12-31" } as const;
  return (
    <div class="lab-period">
      <TextField {...day} label={t("校准日期", "Calibrated on")} value={period.start} onValue={setStart} />
      <TextField
        {...day}
        label={t("有效期至", "Valid to")}
        value={period.end}
        onValue={(end) => onChange({ ...period, end })}
      />
      <TextField
        label={t("证书编号", "Certificate")}
        maxLength={200}
        value={period.certificate}
        onValue={(certificate) => onChange({ ...period, certificate })}
      />
      <Button
        kind="quiet"
        icon="close"
        aria-label={t("删除这次校准", "Remove this calibration")}
        onClick={() => onChange(null)}
      />
    </div>
  );
}

export function InstrumentForm({
  instrument,
  onClose,
}: {
  instrument: Instrument | null;
  onClose: () => void;
}) {
  const [entry, setEntry] = useState<Entry>(instrument ?? EMPTY);
  const saving = useAction();
  const labels = names().instrument;
  const change = (members: Partial<Entry>) => setEntry((before) => ({ ...before, ...members }));
  const setPeriod = (at: number, period: Calibration | null) =>
    change({
      calibrations: entry.calibrations.flatMap((old, index) => (index === at ? (period ?? []) : old)),
    });
  const save = () =>
    saving.run(async () => {
      await (instrument
        ? put(`/api/v1/instruments/${instrument.id}`, entry)
        : post("/api/v1/instruments", entry));
      onClose();
    });
  return (
    <Dialog
      wide
      title={instrument ? t("修改仪器", "Edit the instrument") : t("登记仪器", "Add an instrument")}
      onClose={onClose}
      onSubmit={save}
      actions={
        <Button type="submit" kind="primary" busy={saving.busy}>
          {t("保存", "Save")}
        </Button>
      }
    >
      <div class="lab-columns">
        {LINES.map((key) => (
          <TextField
            key={key}
            label={labels[key]}
            required={key === "name"}
            maxLength={200}
            value={entry[key]}
            onValue={(value) => change({ [key]: value })}
          />
        ))}
      </div>
      <h3>{labels.calibrations}</h3>
      <p class="muted small">
        {t(
          "每次校准加一行，保留以前的各行：判定看的是试验当天是否在有效期内。",
          "Add a row for each calibration and keep the old ones: what counts is the day of the test.",
        )}
      </p>
      {entry.calibrations.map((period, index) => (
        <Period key={index} period={period} onChange={(changed) => setPeriod(index, changed)} />
      ))}
      <div class="row">
        <Button
          icon="add"
          onClick={() =>
            change({ calibrations: [...entry.calibrations, { start: "", end: "", certificate: "" }] })
          }
        >
          {t("添加一次校准", "Add a calibration")}
        </Button>
      </div>
      {instrument && (
        <CheckField
          label={t("已停用：手机上不再列出", "Retired: no longer offered on phones")}
          value={entry.retired}
          onValue={(retired) => change({ retired })}
        />
      )}
      {!!saving.error && (
        <div ref={reveal}>
          <Failure error={saving.error} />
        </div>
      )}
    </Dialog>
  );
}
