import { useState } from "preact/hooks";
import { t } from "../../i18n.ts";
import { Button, Dialog, TextField } from "../../ui/index.ts";
import { pathName, valueAt } from "../trial/naming.ts";
import type { Entry, Question } from "./entry.ts";

const SHOWN = 3;

/** Closing it keeps the old value. */
export function ReasonDialog({ entry, question: { changes, answer } }: { entry: Entry; question: Question }) {
  const { recorder } = entry;
  const [other, setOther] = useState("");
  const struck = changes.filter((change) => recorder.struck(change).length);
  const reasons = [
    t("输入笔误", "Typing slip"),
    t("读数看错", "Misread"),
    t("重新测量", "Measured again"),
    t("记错位置", "Wrong cell"),
  ];
  const cancel = () => {
    for (const { path } of changes) recorder.draft(path, undefined);
    entry.question.value = null;
  };
  return (
    <Dialog
      title={t("为什么更正？", "Why the correction?")}
      onClose={cancel}
      onSubmit={() => other.trim() && answer(other.trim())}
    >
      {struck.slice(0, SHOWN).map((change) => (
        <p key={change.path}>
          <span class="field-line muted small">{pathName(recorder.record.value, change.path)}</span>
          <del>
            {recorder
              .struck(change)
              .map((op) => valueAt(recorder.layout, op.path, op.value))
              .join(" / ")}
          </del>
          {" → "}
          <strong>{valueAt(recorder.layout, change.path, change.value)}</strong>
        </p>
      ))}
      {struck.length > SHOWN && <p>{t(`共 ${struck.length} 处`, `${struck.length} in all`)}</p>}
      <div class="pad-choices">
        {reasons.map((reason) => (
          <Button key={reason} onClick={() => answer(reason)}>
            {reason}
          </Button>
        ))}
      </div>
      <TextField label={t("其他原因", "Another reason")} maxLength={200} value={other} onValue={setOther} />
      <div class="field-pair">
        <Button onClick={cancel}>{t("保留原值", "Keep the old value")}</Button>
        <Button kind="primary" type="submit" disabled={!other.trim()}>
          {t("更正", "Correct")}
        </Button>
      </div>
    </Dialog>
  );
}
