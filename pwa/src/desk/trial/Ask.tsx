/** Confirms a step, with its reason where it needs one. */
import { useState } from "preact/hooks";
import { HttpError } from "../../http.ts";
import { t } from "../../i18n.ts";
import { Button, CheckField, Dialog, Failure, TextField, useAction } from "../../ui/index.ts";
import { useDossier, type Question, type Ticks } from "./dossier.ts";

export const REASON_LENGTH = 500;

function Boxes(props: { group: Ticks; ticked: string[]; setTicked: (ids: string[]) => void }) {
  const { group, ticked, setTicked } = props;
  const boxes = group.boxes.map(({ id, label }) => (
    <CheckField
      key={id}
      label={label}
      value={ticked.includes(id)}
      onValue={(on) => setTicked(on ? [...ticked, id] : ticked.filter((other) => other !== id))}
    />
  ));
  if (!group.legend) return <>{boxes}</>;
  return (
    <fieldset class="desk-ticks">
      <legend>{group.legend}</legend>
      <div>{boxes}</div>
    </fieldset>
  );
}

export function Ask({ question, onClose }: { question: Question; onClose: () => void }) {
  const [reason, setReason] = useState("");
  const groups = question.ticks ?? [];
  const [ticked, setTicked] = useState(() =>
    groups.flatMap(({ boxes }) => boxes.filter((box) => box.ticked).map(({ id }) => id)),
  );
  const unchosen = groups.some(({ legend, boxes }) => legend && !boxes.some(({ id }) => ticked.includes(id)));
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
          disabled={outdated || unchosen || (!!question.reason && !reason.trim())}
        />
      }
    >
      {question.body}
      {groups.map((group, at) => (
        <Boxes key={at} {...{ group, ticked, setTicked }} />
      ))}
      {question.reason && (
        <TextField label={question.reason} maxLength={REASON_LENGTH} value={reason} onValue={setReason} />
      )}
      <Failure error={error} />
    </Dialog>
  );
}

/**
 * Takes a step, then loads the trial again: also after a refusal, whose cause is often something new.
 * It stays busy until then, since a next step taken on the old page would be refused as outdated.
 */
export function useStep(work: () => Promise<unknown>, done?: () => void) {
  const { reload } = useDossier();
  const { run, busy, error } = useAction();
  const submit = () =>
    run(async () => {
      try {
        await work();
      } catch (refusal) {
        if (refusal instanceof HttpError && refusal.status) await reload();
        throw refusal;
      }
      await reload();
      done?.();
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
