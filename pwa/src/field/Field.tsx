import "./field.css";
import { computed } from "@preact/signals";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { follow, Results } from "../findings/index.ts";
import { Exchange } from "../exchange/index.tsx";
import { t } from "../i18n.ts";
import type { Layout } from "../layout/types.ts";
import { route } from "../shell/router.ts";
import { store } from "../store/index.ts";
import { BarTitle, Failure, LinkButton, Loading, Notice, useLoad } from "../ui/index.ts";
import { recoverClocks } from "./clock/timings.ts";
import { TableScreen } from "./entry/TableScreen.tsx";
import { pathLink, tableAt, trialLink } from "./links.ts";
import { guardTouches } from "./touch.ts";
import { Leaving } from "./trial/Leaving.tsx";
import { Overview } from "./trial/Overview.tsx";
import { Recorder } from "./trial/recorder.ts";
import { JoinTrial } from "./trials/JoinTrial.tsx";
import { NewTrial } from "./trials/NewTrial.tsx";
import { TrialList } from "./trials/TrialList.tsx";
import { trialName } from "./trials/TrialName.tsx";

function Absent({ carried }: { carried: boolean }) {
  return (
    <main class="page narrow">
      <BarTitle title={t("试验", "Trial")} back="#/" />
      <Notice tone="warn">
        {carried
          ? t(
              "本机还没有这个标准的表格，请联网同步一次。读数不受影响。",
              "This device lacks the standard's forms: sync once. The readings are safe.",
            )
          : t("本机没有这个试验。", "This device does not carry the trial.")}
      </Notice>
      {!carried && <LinkButton href="#/join">{t("加入试验", "Join a trial")}</LinkButton>}
    </main>
  );
}

const tableInView = (layout: Layout) =>
  computed(() => {
    const [, , scope = "", id] = route.value.segments;
    const table = tableAt(layout, scope, id);
    return table ? ([scope, table.id] as const) : null;
  });

function TrialScreens({ id, rest: [scope = "", tableId] }: { id: string; rest: string[] }) {
  const standard = store.trials.value.find((trial) => trial.id === id)?.standard;
  const layout = store.layouts.value.find((each) => each.id === standard);
  const { data, error, reload } = useLoad(async () => {
    const trial = layout && (await store.openTrial(id));
    const recorder = trial ? new Recorder(trial, layout) : null;
    await recorder?.recover();
    return recorder;
  }, [id, layout]);
  useEffect(() => (data ? follow(data.trial, tableInView(data.layout)) : undefined), [data]);
  if (!layout || data === null) return <Absent carried={!!standard} />;
  if (!data)
    return <main class="page narrow">{error ? <Failure error={error} retry={reload} /> : <Loading />}</main>;
  if (scope === "leaving") return <Leaving recorder={data} />;
  if (scope === "results") {
    const link = (path: string) => pathLink(id, layout, path, { from: "results" });
    const about = trialName(layout.id, data.trial.summary.value.heading).title;
    return <Results subject={data} link={link} about={about} back={trialLink(id)} />;
  }
  const table = tableAt(layout, scope, tableId);
  if (!table) return <Overview recorder={data} />;
  const { path, query } = route.value;
  return <TableScreen key={`${path}?${query}`} recorder={data} table={table} scope={scope} query={query} />;
}

export default function Field({ segments: [first, id, ...rest] }: { segments: string[] }) {
  useLayoutEffect(guardTouches, []);
  useEffect(() => void recoverClocks(), []);
  if (first === "new") return <NewTrial />;
  if (first === "join") return <JoinTrial />;
  if (first === "exchange") return <Exchange trial={id} step={rest[0]} />;
  return first === "trial" && id ? <TrialScreens key={id} id={id} rest={rest} /> : <TrialList />;
}
