import { useEffect, useRef, useState } from "preact/hooks";
import { explain, say, t } from "../../i18n.ts";
import { evidence } from "../../layout/cells.ts";
import type { Field } from "../../layout/types.ts";
import { store } from "../../store/index.ts";
import { Button, Dialog, Icon, Notice, useLoad } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { rowId } from "../ids.ts";
import { folder, under } from "./attached.ts";
import { scaled } from "./scaling.ts";

function Picture({ trial, digest, name }: { trial: string; digest: string; name: string }) {
  const { data } = useLoad(async () => {
    const photo = await store.photo(trial, digest);
    return photo && URL.createObjectURL(photo);
  }, [trial, digest]);
  useEffect(() => () => void (data && URL.revokeObjectURL(data)), [data]);
  if (data) return <img src={data} alt={name} />;
  return <span class="muted small">{data === null ? t("照片不在本机", "Not on this device") : name}</span>;
}

function Source({ camera, onFiles }: { camera: boolean; onFiles: (files: File[]) => void }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={camera ? "camera" : "upload"} onClick={() => input.current!.click()}>
        {camera ? t("拍照", "Take a photo") : t("从相册选", "From the gallery")}
      </Button>
      <input
        ref={input}
        hidden
        type="file"
        accept="image/*"
        capture={camera ? "environment" : undefined}
        multiple={!camera}
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          // Or a second photo with the same file name would be no change.
          currentTarget.value = "";
        }}
      />
    </>
  );
}

/** The photos of one field, or with none given, of the whole table. */
export function Photos({ entry, field }: { entry: Entry; field?: Field }) {
  const { id, layout, trial } = entry.recorder;
  const start = folder(entry.scope, "photo", entry.table) + (field ? `${field.key}/` : "");
  const photos = under(trial.readings.value, start);
  const [enlarged, setEnlarged] = useState<string>();
  const [refused, setRefused] = useState<string[]>([]);
  const [waiting, setWaiting] = useState(0);
  const queue = useRef(Promise.resolve());

  function add(files: File[]) {
    setRefused([]);
    setWaiting((count) => count + files.length);
    // One at a time: a decoded photo takes some 50 MB.
    for (const file of files) {
      queue.current = queue.current
        .then(async () => void (await store.addPhoto(id, start + rowId(), await scaled(file))))
        .catch((error: unknown) => {
          setRefused((others) => [...others, `${file.name}${t("：", ": ")}${explain(error)}`]);
          // The tester may have gone back to the keypad meanwhile.
          if (!entry.opened.value) entry.refusal.value = error;
        })
        .finally(() => setWaiting((count) => count - 1));
    }
  }

  const name = (path: string) => say(evidence(layout, path)?.field?.label ?? entry.table.title);
  const shown = photos.find(([path]) => path === enlarged);
  return (
    <>
      {photos.length > 0 && (
        <div class="field-photos">
          {photos.map(([path, digest]) => (
            <button key={path} type="button" onClick={() => setEnlarged(path)}>
              <Picture trial={id} digest={digest} name={name(path)} />
            </button>
          ))}
        </div>
      )}
      {waiting > 0 && (
        <p role="status">
          <Icon name="clock" /> {t(`正在保存 ${waiting} 张照片…`, `Saving photos: ${waiting} to go…`)}
        </p>
      )}
      {refused.map((why, at) => (
        <Notice key={at} tone="bad">
          {why}
        </Notice>
      ))}
      <div class="field-pair">
        <Source camera onFiles={add} />
        <Source camera={false} onFiles={add} />
      </div>
      {shown && (
        <Dialog
          wide
          title={name(shown[0])}
          onClose={() => setEnlarged(undefined)}
          actions={
            <Button kind="danger" onClick={() => entry.change([{ path: shown[0], value: null }])}>
              {t("移除这张照片", "Remove this photo")}
            </Button>
          }
        >
          <div class="field-photo">
            <Picture trial={id} digest={shown[1]} name={name(shown[0])} />
          </div>
        </Dialog>
      )}
    </>
  );
}
