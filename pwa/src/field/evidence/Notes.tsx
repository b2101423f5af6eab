import { useLayoutEffect, useState } from "preact/hooks";
import { dateTime, t } from "../../i18n.ts";
import { store } from "../../store/index.ts";
import { Button, Failure, Field, useAction } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { rowId } from "../ids.ts";
import { drafts } from "../scratch.ts";
import type { Recorder } from "../trial/recorder.ts";
import { folder, under } from "./attached.ts";

interface Props {
  recorder: Recorder;
  path: string;
  label: string;
  onSaved: () => void;
}

/**
 * What is typed is a draft from the first letter, so the camera or a reload cannot take it, and closing its dialog
 * saves it. The button stands beside the box, which a phone keeps above its keyboard.
 */
export function NoteEditor({ recorder, path, label, onSaved }: Props) {
  const { run, busy, error } = useAction();
  const draft = drafts.get(recorder.id, path);
  const stored = recorder.cell(path)?.value ?? "";
  const saveOwn = () => {
    if (drafts.get(recorder.id, path)?.author !== store.current.value?.name) return;
    saveNote(recorder, path).catch((failure: unknown) => recorder.fail(path, failure));
  };
  useLayoutEffect(() => saveOwn, [path]);
  return (
    <>
      <Field label={label}>
        {(wiring) => (
          <div class="field-writing">
            <textarea
              {...wiring}
              rows={2}
              value={draft?.text ?? stored}
              onInput={({ currentTarget: { value } }) =>
                recorder.draft(path, value === stored ? undefined : value)
              }
            />
            <Button
              kind="primary"
              busy={busy}
              disabled={!draft}
              onClick={() => run(() => saveNote(recorder, path).then(onSaved))}
            >
              {t("保存", "Save")}
            </Button>
          </div>
        )}
      </Field>
      <Failure error={error} />
    </>
  );
}

async function saveNote(recorder: Recorder, path: string): Promise<void> {
  await recorder.idle();
  const draft = drafts.get(recorder.id, path);
  const value = draft?.text.trim() || null;
  if (draft && value !== (recorder.cell(path)?.value ?? null))
    await recorder.write([{ path, value, seen: draft.seen }], t("修改说明", "Reworded"));
  if (drafts.get(recorder.id, path) === draft) recorder.draft(path, undefined);
}

export function Notes({ entry }: { entry: Entry }) {
  const { recorder } = entry;
  const start = folder(entry.scope, "note", entry.table);
  const [fresh, setFresh] = useState(
    () => recorder.drafted.value.find((path) => path.startsWith(start)) ?? start + rowId(),
  );
  const notes = under(recorder.trial.readings.value, start);
  return (
    <>
      {notes.length > 0 && (
        <ul class="list">
          {notes.map(([path, text]) => {
            const { author, at } = recorder.cell(path)!.live[0]!;
            return (
              <li key={path} class="list-row">
                <span class="grow">
                  <span class="field-line field-note">{text}</span>
                  <span class="muted small">
                    {store.nameOf(author)} · {dateTime(at)}
                  </span>
                </span>
                <Button
                  kind="quiet"
                  icon="close"
                  aria-label={t("删除这条备注", "Remove this note")}
                  onClick={() => entry.change([{ path, value: null }])}
                />
              </li>
            );
          })}
        </ul>
      )}
      <NoteEditor
        recorder={recorder}
        path={fresh}
        label={t("写一条备注", "Write a note")}
        onSaved={() => setFresh(start + rowId())}
      />
    </>
  );
}
