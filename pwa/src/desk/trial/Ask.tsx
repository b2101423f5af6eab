/** Confirms a step, with its reason where it needs one. */
import { useState } from "preact/hooks";
import { HttpError } from "../../http.ts";
import { t } from "../../i18n.ts";
import { Button, CheckField, Dialog, Failure, TextField, useAction } from "../../ui/index.ts";
import { useDossier, type Question } from "./dossier.ts";

export const REASON_LENGTH = 500;

export function Ask({ question, onClose }: { question: Question; onClose: () => void }) {
  const [reason, setReason] = useState("");
  const [ticked, setTicked] = useState(false);
  const { submit, busy, error } = useStep(async () => question.work(reason.trim(), ticked), onClose);
  const outdated = error instanceof HttpError && error.code === "changed_since";
  return (
    <Dialog
      title={question.title}
      onClose={onClose}
      onSubmit={submit}
      actions={
        <Confirm
          label={question.confirm}
          {...{ busy, onClose }}
          disabled={outdated || (!!question.reason && !reason.trim())}
        />
      }
    >
      {question.body}
      {question.reason && (
        <TextField label={question.reason} maxLength={REASON_LENGTH} value={reason} onValue={setReason} />
      )}
      {question.option && <CheckField label={question.option} value={ticked} onValue={setTicked} />}
      <Failure error={error} />
    </Dialog>
  );
}

/** Takes a step, then loads the trial again: also after a refusal, whose cause is often something new. */
export function useStep(work: () => Promise<unknown>, done?: () => void) {
  const { reload } = useDossier();
  const { run, busy, error } = useAction();
  const submit = () =>
    run(async () => {
      try {
        await work();
        done?.();
        reload();
      } catch (refusal) {
        if (refusal instanceof HttpError && refusal.status) reload();
        throw refusal;
      }
    });
  return { submit, busy, error };
}

export function Confirm(props: { label: string; busy: boolean; disabled?: boolean; onClose: () => void }) {
  return (
    <>
      <Button onClick={props.onClose}>{t("取消", "Not now")}</Button>
      <Button kind="primary" type="submit" busy={props.busy} disabled={props.disabled}>
        {props.label}
      </Button>
    </>
  );
}
