import { useState } from "preact/hooks";
import { t } from "../../i18n.ts";
import { Button, Dialog, TextField } from "../../ui/index.ts";
import { pathName, valueAt } from "../trial/naming.ts";
import type { Entry, Question } from "./entry.ts";

const SHOWN = 3;

/** Closing it keeps the old value. */
export function ReasonDialog({ entry, question }: { entry: Entry; question: Question }) {
  const { changes, answer, again } = question;
  const { recorder } = entry;
  const [other, setOther] = useState("");
  const struck = changes.filter((change) => recorder.struck(change).length);
  const reasons = again
    ? [
        t("不符合试验要求", "Outside the test's requirements"),
        t("受到干扰", "Disturbed"),
        t("仪器或操作有误", "Instrument or handling at fault"),
        t("样机调整后", "Machine adjusted"),
      ]
    : [
        t("输入笔误", "Typing slip"),
        t("读数看错", "Misread"),
        t("重新测量", "Measured again"),
        t("记错位置", "Wrong cell"),
      ];
  const values = struck.map(({ path }) => valueAt(recorder.layout, path, recorder.cell(path)?.value ?? null));
  const listed = values.slice(0, 2 * SHOWN).join(", ") + (values.length > 2 * SHOWN ? "…" : "");
  const cancel = () => {
    for (const { path } of changes) recorder.draft(path, undefined);
    entry.question.value = null;
  };
  return (
    <Dialog
      title={again ? t("为什么重测？", "Why measure again?") : t("为什么更正？", "Why the correction?")}
      onClose={cancel}
      onSubmit={() => other.trim() && answer(other.trim())}
    >
      {again && (
        <p>
          {t(
            `清除 ${struck.length} 个读数，重新测量。原值留在原始记录上：`,
            `${struck.length} readings are cleared, to be measured again. The raw record keeps them: `,
          )}
          <del>{listed}</del>
        </p>
      )}
      {!again &&
        struck.slice(0, SHOWN).map((change) => (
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
      {!again && struck.length > SHOWN && <p>{t(`共 ${struck.length} 处`, `${struck.length} in all`)}</p>}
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
          {again ? t("重测", "Measure again") : t("更正", "Correct")}
        </Button>
      </div>
    </Dialog>
  );
}
