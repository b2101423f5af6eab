import "./entry.css";
import "../views/views.css";
import { signal, useComputed } from "@preact/signals";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { FindingsStrip } from "../../findings/index.ts";
import { say, t } from "../../i18n.ts";
import { evidence, scopeName } from "../../layout/cells.ts";
import { missing } from "../../layout/counts.ts";
import type { Table } from "../../layout/types.ts";
import { keepAwake } from "../../shell/awake.ts";
import { goBack } from "../../shell/router.ts";
import { BarTitle, Button } from "../../ui/index.ts";
import { StudyStrip, unseenStudy } from "../clock/TimeStudy.tsx";
import { folder, under } from "../evidence/attached.ts";
import { EvidenceDialog } from "../evidence/EvidenceDialog.tsx";
import { linking } from "../link/link.ts";
import { leavingLink, pathLink, resultsLink, trialLink } from "../links.ts";
import { leftHanded } from "../scratch.ts";
import type { Recorder } from "../trial/recorder.ts";
import { isLog } from "../views/LogView.tsx";
import { Running } from "../views/Running.tsx";
import { AgainDialog } from "./AgainDialog.tsx";
import { CellDialog } from "./CellDialog.tsx";
import { Entry } from "./entry.ts";
import { Feedback } from "./Feedback.tsx";
import { Finish } from "./Finish.tsx";
import { listen } from "./keyboard.ts";
import { Pad } from "./Pad.tsx";
import { PasteDialog } from "./PasteDialog.tsx";
import { ReasonDialog } from "./ReasonDialog.tsx";
import { WaiverDialog } from "./Waivers.tsx";
import { Work } from "./Work.tsx";

const tablet = matchMedia("(min-width: 700px) and (min-height: 560px)");
const roomy = signal(tablet.matches);
tablet.addEventListener("change", () => (roomy.value = tablet.matches));

function Title({ entry: { recorder, cursor, scope, table }, back }: { entry: Entry; back: string }) {
  const left = useComputed(() => missing(recorder.record.value, cursor.sheet.value).length).value;
  const spare = table.optional ? t("选填", "optional") : t("已填完", "done");
  const state = left ? t(`缺 ${left}`, `${left} to go`) : spare;
  return <BarTitle title={say(table.title)} subtitle={`${say(scopeName(scope))} · ${state}`} back={back} />;
}

function Glance({ entry }: { entry: Entry }) {
  const unseen = unseenStudy(entry);
  return unseen ? <StudyStrip entry={entry} cell={unseen[0]} study={unseen[1]} /> : <Running entry={entry} />;
}

/** A tester who was sent to fill one row goes back once it is saved. */
function Errand({ entry, back }: { entry: Entry; back: string }) {
  const [last, here] = [entry.saved.value, entry.cursor.cell.value];
  const done = !!last?.index.length && String(last.index) !== String(here?.index);
  useEffect(() => void (done && goBack(back)), [done]);
  return null;
}

function EvidenceButton({ entry }: { entry: Entry }) {
  const { recorder, scope, table } = entry;
  const kinds = ["photo", "note", "instrument"] as const;
  const count = useComputed(
    () => kinds.flatMap((kind) => under(recorder.trial.readings.value, folder(scope, kind, table))).length,
  ).value;
  return (
    <Button kind="quiet" icon="camera" onClick={() => entry.open({ kind: "evidence" })}>
      {t("附件", "Attach")}
      {count > 0 && ` ${count}`}
    </Button>
  );
}

function Dock({ entry, back }: { entry: Entry; back: string }) {
  const cell = entry.cursor.cell.value;
  return (
    <section
      class="pad"
      aria-label={t("录入", "Entry")}
      data-at={cell?.path ?? ""}
      data-kind={cell?.field.kind}
      data-left={leftHanded.value || undefined}
    >
      {cell ? <Pad entry={entry} cell={cell} /> : <Finish entry={entry} back={back} />}
    </section>
  );
}

function Dialogs({ entry }: { entry: Entry }) {
  const [opened, question] = [entry.opened.value, entry.question.value];
  const LinkDialog = linking.value?.LinkDialog;
  const from = opened?.kind === "paste" && (entry.cursor.cell.value ?? entry.cursor.walk.value.cells[0]);
  return (
    <>
      {opened?.kind === "evidence" && <EvidenceDialog entry={entry} />}
      {opened?.kind === "cell" && <CellDialog key={opened.cell.path} entry={entry} cell={opened.cell} />}
      {opened?.kind === "paste" && from && <PasteDialog entry={entry} from={from} pasted={opened.text} />}
      {opened?.kind === "again" && <AgainDialog entry={entry} />}
      {opened?.kind === "link" && LinkDialog && <LinkDialog entry={entry} />}
      {opened?.kind === "waiver" && <WaiverDialog entry={entry} />}
      {question && <ReasonDialog entry={entry} question={question} />}
    </>
  );
}

interface Props {
  recorder: Recorder;
  table: Table;
  scope: string;
  query: URLSearchParams;
}

function begin({ recorder, table, scope, query }: Props): Entry {
  const entry = new Entry(recorder, table, scope);
  const asked = query.get("at") ?? "";
  const kind = evidence(recorder.layout, asked)?.kind;
  const cell = kind === "remark" ? entry.cellAt(asked.replace(/\/note$/, "")) : null;
  entry.cursor.start(cell?.path ?? asked);
  if (kind) entry.open(cell ? { kind: "cell", cell } : { kind: "evidence" });
  return entry;
}

export function TableScreen(props: Props) {
  const { recorder, table, query } = props;
  const [entry] = useState(() => begin(props));
  const [asGrid, setAsGrid] = useState(false);
  useLayoutEffect(keepAwake, []);
  useLayoutEffect(() => listen(entry), []);
  useLayoutEffect(() => () => entry.leave(), []);
  const from = query.get("from") ?? "";
  const sender = from && pathLink(recorder.id, recorder.layout, from);
  const back =
    sender || (from === "leaving" ? leavingLink : from === "results" ? resultsLink : trialLink)(recorder.id);
  const drawnName = table.plan ? t("示意图", "Plan") : isLog(table) && t("列表", "List");
  return (
    <main class="fill entry">
      <Title entry={entry} back={back} />
      <div class="entry-top">
        <div class="entry-tools">
          {drawnName && !roomy.value && (
            <Button kind="quiet" onClick={() => setAsGrid(!asGrid)}>
              {asGrid ? drawnName : t("表格", "Grid")}
            </Button>
          )}
          <Glance entry={entry} />
          <EvidenceButton entry={entry} />
        </div>
        <FindingsStrip
          subject={recorder}
          table={table}
          scope={props.scope}
          cells={[entry.saved, entry.cursor.cell]}
        />
      </div>
      <Work entry={entry} view={roomy.value ? "both" : asGrid ? "grid" : "drawn"} />
      <Feedback entry={entry} />
      <Dock entry={entry} back={back} />
      <Dialogs entry={entry} />
      {sender && <Errand entry={entry} back={back} />}
    </main>
  );
}
