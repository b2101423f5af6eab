import { t } from "../../i18n.ts";
import { Dialog, Failure } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { InstrumentPicker } from "./InstrumentPicker.tsx";
import { Notes } from "./Notes.tsx";
import { Photos } from "./Photos.tsx";

export function EvidenceDialog({ entry }: { entry: Entry }) {
  return (
    <Dialog title={t("照片、仪器与备注", "Photos, instruments and notes")} onClose={entry.close}>
      <Failure error={entry.refusal.value} />
      <Photos entry={entry} />
      <h3>{t("所用仪器", "Instruments used")}</h3>
      <InstrumentPicker entry={entry} />
      <Notes entry={entry} />
    </Dialog>
  );
}
