import { useState } from "preact/hooks";
import { post } from "../../http.ts";
import { t } from "../../i18n.ts";
import { store, StoreError, type Trial } from "../../store/index.ts";
import { Button, Dialog, Failure, Notice, useAction } from "../../ui/index.ts";
import type { Recorder } from "./recorder.ts";
import { boardOf, ClosedNotice } from "./Standing.tsx";

/** The lead must not be handed a trial of which this phone still holds a part. */
async function submit(trial: Trial): Promise<void> {
  await store.syncNow();
  const { unsynced, error } = store.status.value;
  // A photo that cannot get through is shown to the lead as missing, and holds nothing up.
  if (unsynced && trial.summary.value.unsynced) {
    const zh = `还有读数没有同步，暂时不能提交。${error?.text.zh ?? ""}`;
    throw new StoreError(
      "unsynced",
      zh,
      `Not submitted: some readings are not on the server yet. ${error?.text.en ?? ""}`,
    );
  }
  await post(`/api/v1/trials/${trial.id}/submit`);
  await store.syncNow();
}

/** `open` is the number of things that the list above asks the tester to look at. */
export function Submit({ recorder: { trial }, open }: { recorder: Recorder; open: number }) {
  const [asking, setAsking] = useState(false);
  const { run, busy, error } = useAction();
  const summary = trial.summary.value;
  const state = boardOf(summary)?.state;
  if (!summary.open) return <ClosedNotice summary={summary} />;
  if (state === "submitted" || state === "reviewed") {
    return (
      <Notice tone="good">
        {t(
          "已提交审核。批准之前仍可更正，负责人会看到。",
          "Submitted. Until it is approved you can still correct it, and the lead will see that.",
        )}
      </Notice>
    );
  }
  const send = () => {
    setAsking(false);
    void run(() => submit(trial));
  };
  return (
    <section class="stack">
      <Failure error={error} />
      <Button kind="primary" icon="upload" busy={busy} onClick={open ? () => setAsking(true) : send}>
        {t("提交审核", "Submit for review")}
      </Button>
      <p class="muted small">
        {t(
          "提交需要联网。请等同事也同步之后再提交。",
          "This needs the server. Wait until your colleagues have synced too.",
        )}
      </p>
      {asking && (
        <Dialog
          title={t("现在就提交？", "Submit now?")}
          onClose={() => setAsking(false)}
          actions={
            <>
              <Button onClick={() => setAsking(false)}>{t("再看看", "Not yet")}</Button>
              <Button kind="primary" onClick={send}>
                {t("仍然提交", "Submit anyway")}
              </Button>
            </>
          }
        >
          <p>
            {t(
              `还有 ${open} 处没有处理，负责人可能无法下结论。`,
              `Still open: ${open}. The lead may be unable to reach a verdict.`,
            )}
          </p>
        </Dialog>
      )}
    </section>
  );
}
