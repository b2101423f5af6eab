/** A lead brings in the files that phones saved when they could not sync. */
import { useRef, useState } from "preact/hooks";
import { HttpError, post, query } from "../http.ts";
import { say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { href } from "../shell/router.ts";
import { Badge, Button, Failure, Icon, Notice } from "../ui/index.ts";

type Summary = Schema["ImportSummary"];

interface Outcome {
  key: number;
  name: string;
  summary?: Summary;
  error?: unknown;
}

const MAX_MB = 512;

async function upload(file: File): Promise<Summary> {
  // A browser shows a refusal that arrives in mid-upload as a lost connection.
  if (file.size > MAX_MB * 2 ** 20) {
    const text = { zh: `文件超过 ${MAX_MB} MB 的上限。`, en: `The file is over the limit of ${MAX_MB} MB.` };
    throw new HttpError(413, "too_large", text);
  }
  return post<Summary>(`/api/v1/device-files${query({ name: file.name })}`, file);
}

export function DeviceFiles() {
  const picker = useRef<HTMLInputElement>(null);
  const [sending, setSending] = useState<string | null>(null);
  const [outcomes, setOutcomes] = useState<Outcome[]>([]);

  async function send([file, ...rest]: File[]): Promise<void> {
    setSending(file?.name ?? null);
    if (!file) return;
    const result = await upload(file).then(
      (summary) => ({ summary }),
      (error: unknown) => ({ error }),
    );
    setOutcomes((earlier) => [{ key: earlier.length, name: file.name, ...result }, ...earlier]);
    await send(rest);
  }

  return (
    <section class="card stack" aria-labelledby="store-import">
      <h2 id="store-import">{t("导入手机的数据文件", "Import a device file")}</h2>
      <p class="muted">
        {t(
          "手机无法同步时，请试验员在田检里保存数据文件（.sqlite）并发给您。读数仍记在原记录人名下，并注明由您导入；重复导入或之后再同步都不会多出一份。",
          "When a phone cannot sync, have the tester save its device file (.sqlite) and send it to you. Readings keep their authors and are marked as imported by you. Importing again, or syncing later, adds no second copy.",
        )}
      </p>
      {/* No `accept`: phones' pickers grey out a type that they do not know, and chat apps rename files. */}
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget: input }) => {
          void send([...(input.files ?? [])]);
          input.value = "";
        }}
      />
      <Button kind="primary" icon="upload" busy={sending !== null} onClick={() => picker.current?.click()}>
        {sending === null
          ? t("选择文件并导入", "Choose files to import")
          : t(`正在导入 ${sending}…`, `Importing ${sending}…`)}
      </Button>
      {outcomes.map(({ key, name, summary, error }) => (
        <div key={key} class="stack">
          <h3 class="store-file">{name}</h3>
          <Failure error={error} />
          {summary && <Imported summary={summary} />}
        </div>
      ))}
    </section>
  );
}

function Imported({ summary: { trials, strangers, rejected, rejections } }: { summary: Summary }) {
  const added = trials.reduce((sum, trial) => sum + trial.added, 0);
  const photos = trials.reduce((sum, trial) => sum + trial.photos, 0);
  return (
    <>
      {added + photos > 0 ? (
        <Notice tone="good">
          {t(`已导入 ${added} 条记录、${photos} 张照片。`, `Imported. Ops: ${added}. Photos: ${photos}.`)}
        </Notice>
      ) : (
        !rejected && (
          <Notice tone="info">
            {t("没有新内容，服务器上都已有了。", "Nothing new: the server has it all.")}
          </Notice>
        )
      )}
      {rejected > 0 && (
        <Notice tone="bad">
          <p>{t(`有 ${rejected} 项未能导入，请保留该文件。`, `Left out: ${rejected}. Keep the file.`)}</p>
          <ul class="store-causes">
            {rejections.map(({ trial, what, text }, index) => (
              <li key={index}>
                <code>{what || trial}</code> {say(text)}
              </li>
            ))}
          </ul>
        </Notice>
      )}
      {strangers.length > 0 && (
        <Notice tone="warn">
          {t(
            `这些记录人在本服务器没有账号，请核实文件来源：${strangers.join("、")}`,
            `These authors have no account here, so check where the file came from: ${strangers.join(", ")}`,
          )}
        </Notice>
      )}
      {trials.length > 0 && (
        <ul class="list">
          {trials.map((trial) => (
            <li key={trial.id}>
              <TrialRow trial={trial} />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

function TrialRow({ trial }: { trial: Schema["ImportedTrial"] }) {
  return (
    <a class="list-row" href={href("desk", trial.id)}>
      <div class="grow">
        <strong>{trial.title || t("未填型号的试验", "A trial with no model yet")}</strong>
        <div class="row muted small">
          {t(
            `新增 ${trial.added} 条，已有 ${trial.repeated} 条`,
            `${trial.added} new, ${trial.repeated} here already`,
          )}
          {trial.conflicts > 0 && (
            <Badge tone="warn">{t(`${trial.conflicts} 处冲突`, `Conflicts: ${trial.conflicts}`)}</Badge>
          )}
          {trial.held && trial.added > 0 && (
            <Badge tone="warn">{t("试验已结束，暂存", "Closed, so held")}</Badge>
          )}
        </div>
      </div>
      <Icon name="next" />
    </a>
  );
}
