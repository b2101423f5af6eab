import { useRef, useState } from "preact/hooks";
import { HttpError, post, query } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, Failure, Loading, SelectField, useAction, useLoad } from "../ui/index.ts";
import { Preview } from "./Preview.tsx";
import { Recorder } from "./Recorder.tsx";
import { standards } from "./standards.ts";
import { type Picked, trialName, TrialPicker } from "./TrialPicker.tsx";

type Plan = Schema["SheetImport"];

interface Chosen {
  name: string;
  /** A copy, since a browser will not send a file that has been saved again after it was chosen. */
  content: Blob;
}

const MOST_MEGABYTES = 10;

async function copy(file: File): Promise<Chosen> {
  if (file.size > MOST_MEGABYTES * 2 ** 20)
    throw new HttpError(413, "too_large", {
      zh: `${file.name}：文件超过 ${MOST_MEGABYTES} MB。`,
      en: `${file.name}: The file is over ${MOST_MEGABYTES} MB.`,
    });
  return { name: file.name, content: new Blob([await file.arrayBuffer()]) };
}

function Checked({ file, trial, onPick }: { file: Chosen; trial?: string; onPick: (trial: Picked) => void }) {
  const [standard, setStandard] = useState("");
  const [recorder, setRecorder] = useState("");
  const [done, setDone] = useState<Plan>();
  const writing = useAction();
  const send = (step: string, values = {}) =>
    post<Plan>(
      `/api/v1/imports/sheet${step}${query({ name: file.name, trial, standard, ...values })}`,
      file.content,
    );
  const { data, error, reload } = useLoad(() => send("/preview"), [standard]);

  const write = (plan: Plan) =>
    writing.run(async () => {
      try {
        setDone(await send("", { expect: plan.digest, recorder }));
      } catch (failure) {
        if (failure instanceof HttpError && failure.code === "preview_outdated") reload();
        throw failure;
      }
    });
  const code = error instanceof HttpError ? error.code : "";
  const plan = done ?? data;
  return (
    <>
      <Failure error={error} retry={code === "offline" ? reload : undefined} />
      {!done && (standard || code === "which_standard") && (
        <SelectField
          label={t("这份文件依据的标准", "The file's standard")}
          value={standard}
          onValue={setStandard}
          options={[["", "—"], ...standards()]}
        />
      )}
      {plan ? (
        <Preview plan={plan} busy={writing.busy} onImport={() => write(plan)} onPick={onPick}>
          <Recorder value={recorder} onValue={setRecorder} />
          <Failure error={writing.error} />
        </Preview>
      ) : (
        !error && <Loading />
      )}
    </>
  );
}

/** With `into`, the trial is settled. Without, it is a new one until the lead picks another. */
export function Import({ into }: { into?: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [chosen, setChosen] = useState<{ file: Chosen; round: number }>();
  const [picked, setPicked] = useState<Picked>();
  const [picking, setPicking] = useState(false);
  const opening = useAction();
  const trial = into ?? picked?.id;

  const open = (file?: File) =>
    file &&
    opening.run(async () => {
      setChosen(undefined);
      setChosen({ file: await copy(file), round: (chosen?.round ?? 0) + 1 });
      // Else choosing the same file again, once it has been mended, would be no change.
      input.current!.value = "";
    });
  const drop = (event: DragEvent) => {
    event.preventDefault();
    void open(event.dataTransfer?.files[0]);
  };
  return (
    <section class="card stack" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <h2>{t("导入读数", "Import readings")}</h2>
      <p class="muted">
        {t(
          "选择或拖入记录表（.xlsx、.xls、.et、.ods）、CSV 或 JSON 文件。先预览，确认后才写入；已有的读数不会被覆盖。",
          "Choose or drop a record workbook (.xlsx, .xls, .et, .ods), a CSV or a JSON file. You see a preview first, and no reading is ever overwritten.",
        )}
      </p>
      {!into && (
        <div class="row">
          <span>
            {t("导入到：", "Into: ")}
            <strong>{picked ? trialName(picked) : t("新试验", "a new trial")}</strong>
          </span>
          <Button icon="search" onClick={() => setPicking(true)}>
            {t("选择已有试验", "Choose an existing trial")}
          </Button>
          {picked && (
            <Button onClick={() => setPicked(undefined)}>{t("改为新试验", "A new trial instead")}</Button>
          )}
        </div>
      )}
      <div class="row">
        <Button kind={chosen ? "plain" : "primary"} icon="upload" onClick={() => input.current!.click()}>
          {t("选择文件", "Choose a file")}
        </Button>
        <span class="grow">{chosen?.file.name}</span>
        <input
          ref={input}
          type="file"
          hidden
          accept=".xlsx,.xlsm,.xls,.et,.ods,.csv,.tsv,.txt,.json"
          onChange={(event) => open(event.currentTarget.files?.[0])}
        />
      </div>
      <Failure error={opening.error} />
      {chosen && (
        <Checked key={`${chosen.round} ${trial}`} file={chosen.file} trial={trial} onPick={setPicked} />
      )}
      {picking && <TrialPicker onPick={setPicked} onClose={() => setPicking(false)} />}
    </section>
  );
}
