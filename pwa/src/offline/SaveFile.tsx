import { useEffect, useMemo, useState } from "preact/hooks";
import { byteSize, dateTime, t } from "../i18n.ts";
import { store } from "../store/index.ts";
import { Button, Dialog, Failure, Icon, Loading, Notice, useAction, useLoad } from "../ui/index.ts";
import { device } from "./device.ts";

export function fileName(extension: string): string {
  const stamp = dateTime(Date.now()).replace(/[-:]/g, "").replace(" ", "-");
  return `${["tianjian", device.peek(), stamp].filter(Boolean).join("-")}.${extension}`;
}

async function makeFile(): Promise<File> {
  return new File([await store.exportFile()], fileName("sqlite"), { type: "application/vnd.sqlite3" });
}

async function share(file: File): Promise<void> {
  // Chromium shares only a short list of file types. An import goes by the content, whatever the name.
  const files = [new File([file], `${file.name}.txt`, { type: "text/plain" })];
  try {
    await navigator.share({ files });
  } catch (error) {
    if ((error as Error).name !== "AbortError") throw error;
  }
}

export function FileRoutes({ file }: { file: File }) {
  const url = useMemo(() => URL.createObjectURL(file), [file]);
  // Not at once: a phone may still be asking where to put the download.
  useEffect(() => () => void setTimeout(() => URL.revokeObjectURL(url), 600_000), [url]);
  const { run, busy, error } = useAction();
  return (
    <>
      <p>
        <code>{file.name}</code> · {byteSize(file.size)}
      </p>
      <a class="button button-primary" href={url} download={file.name}>
        <Icon name="download" />
        {t("下载到本机", "Download")}
      </a>
      {"share" in navigator && (
        <>
          <Button icon="share" busy={busy} onClick={() => run(() => share(file))}>
            {t("分享给其他应用", "Share with another app")}
          </Button>
          <p class="muted small">
            {t(
              "下载没有反应时请用分享。分享的文件以 .txt 结尾，照常导入即可，不要用文本编辑器保存。",
              "Share if the download does nothing. A shared file ends in .txt: import it as it is, and never save it from a text editor.",
            )}
          </p>
        </>
      )}
      <Failure error={error} />
    </>
  );
}

/** The file is made before either route is offered, because a share sheet opens only straight after a tap. */
function SaveDialog({ onClose }: { onClose: () => void }) {
  const { data: file, error, reload } = useLoad(makeFile, []);
  return (
    <Dialog title={t("保存数据文件", "Save the device file")} onClose={onClose}>
      <Notice tone="info">
        {t(
          "含本机全部读数和照片，不含登录信息。交给负责人导入；重复导入或之后再同步都没有关系。",
          "It holds every reading and photo on this device, and no sign-in. A lead imports it; importing twice, or syncing later, does no harm.",
        )}
      </Notice>
      {file ? <FileRoutes file={file} /> : error ? <Failure error={error} retry={reload} /> : <Loading />}
    </Dialog>
  );
}

export function SaveFile() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon="download" onClick={() => setOpen(true)}>
        {t("保存数据文件", "Save the device file")}
      </Button>
      {open && <SaveDialog onClose={() => setOpen(false)} />}
    </>
  );
}
