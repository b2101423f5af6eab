import { useState } from "preact/hooks";
import { post } from "../../http.ts";
import { t } from "../../i18n.ts";
import { Button, Dialog, Failure, TextField } from "../../ui/index.ts";
import { Confirm, REASON_LENGTH, useStep } from "./Ask.tsx";
import { drafts, setDrafts } from "./comments.ts";
import { useDossier } from "./dossier.ts";

export function ReturnDialog({ onClose }: { onClose: () => void }) {
  const { page, url } = useDossier();
  const [text, setText] = useState("");
  const placed = drafts(page.id);
  const comments = [...(text.trim() ? [{ text }] : []), ...placed];
  const { submit, busy, error } = useStep(async () => {
    await post(`${url}/return`, { comments });
    setDrafts(page.id, []);
  }, onClose);
  return (
    <Dialog
      title={t("退回给试验员", "Return to the testers")}
      onClose={onClose}
      onSubmit={submit}
      actions={
        <Confirm label={t("确认退回", "Return it")} disabled={!comments.length} {...{ busy, onClose }} />
      }
    >
      <TextField
        label={t("总体意见", "Comment on the whole trial")}
        hint={t(
          "要针对某个项目或数据，请先点开它，再写意见。",
          "To comment on an item or a reading, open it first.",
        )}
        maxLength={REASON_LENGTH}
        value={text}
        onValue={setText}
      />
      {placed.length > 0 && (
        <ul class="list">
          {placed.map((comment, at) => (
            <li key={at} class="list-row">
              <div class="grow">
                {comment.about && <p class="muted small">{comment.about}</p>}
                <p>{comment.text}</p>
              </div>
              <Button
                kind="quiet"
                icon="close"
                aria-label={t(`删去意见：${comment.text}`, `Remove the comment: ${comment.text}`)}
                onClick={() =>
                  setDrafts(
                    page.id,
                    placed.filter((other) => other !== comment),
                  )
                }
              />
            </li>
          ))}
        </ul>
      )}
      <Failure error={error} />
    </Dialog>
  );
}
