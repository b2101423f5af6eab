import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { get } from "../../http.ts";
import { say, t } from "../../i18n.ts";
import { href, navigate } from "../../shell/router.ts";
import { merge } from "../../store/index.ts";
import { Button, Failure, Loading, PageHeader, useLoad } from "../../ui/index.ts";
import { isIssued, isShelved } from "../badges.tsx";
import { Conflicts } from "../conflicts/Conflicts.tsx";
import { trialName } from "../inbox/TrialList.tsx";
import { Basis } from "../items/Basis.tsx";
import { Items } from "../items/Items.tsx";
import { Trace } from "../items/Trace.tsx";
import { layouts } from "../layouts.ts";
import { Tabs } from "../parts.tsx";
import { History } from "../readings/History.tsx";
import { Pictures } from "../readings/Pictures.tsx";
import { Readings } from "../readings/Readings.tsx";
import { Ask } from "./Ask.tsx";
import {
  allItems,
  DossierContext,
  itemKey,
  useDossier,
  valueName,
  type Dossier,
  type Question,
} from "./dossier.ts";
import { Changes, Held } from "./LaterOps.tsx";
import { Obstacles } from "./Obstacles.tsx";
import { Reports } from "./Reports.tsx";
import { SignOff } from "./SignOff.tsx";
import { Tools } from "./Tools.tsx";
import { Trail } from "./Trail.tsx";
import { Verdict } from "./Verdict.tsx";
import "./trial.css";

const SUBTITLE = ["setup/inspection", "setup/maker", "site/place", "site/date"];

async function load(url: string, signal: AbortSignal) {
  const [page, all] = await Promise.all([get<Dossier["page"]>(`${url}/desk`, signal), layouts()]);
  const layout = all.find(({ id }) => id === page.standard);
  if (!layout)
    throw new Error(t("缺少该标准的表单，请刷新页面", "The standard's layout is missing. Reload the page"));
  const cells = merge(new Map(), page.ops) as unknown as Dossier["cells"];
  return { page, layout, cells, readings: new Map(Object.entries(page.readings)) };
}

export function TrialPage({ id, tab = "" }: { id: string; tab?: string }) {
  const url = `/api/v1/trials/${encodeURIComponent(id)}`;
  const { data, error, reload } = useLoad((signal) => load(url, signal), [url]);
  // A reload that fails must not take away what the lead has typed or chosen.
  const last = useRef(data);
  const loaded = (last.current = data ?? last.current);
  const [item, setItem] = useState<string>();
  const [path, setPath] = useState<string>();
  const [question, setQuestion] = useState<Question>();
  const [dialog, setDialog] = useState<VNode>();
  const dossier = useMemo<Dossier | undefined>(
    () =>
      loaded && {
        ...loaded,
        url,
        open: !isIssued(loaded.page.state) && !isShelved(loaded.page.state),
        nameOf: (login) => (Object.hasOwn(loaded.page.people, login) ? loaded.page.people[login]! : login),
        reload,
        showItem: (shown) => setItem(itemKey(shown)),
        showCell: setPath,
        ask: setQuestion,
        showDialog: (render) => setDialog(render(() => setDialog(undefined))),
      },
    [loaded],
  );
  const body = useMemo(() => <Body tab={tab} error={error} />, [tab, error]);

  if (!dossier) {
    return (
      <main class="page desk">
        <PageHeader title={t("试验", "Trial")} back="/desk" />
        {error ? <Unopened {...{ url, error, reload }} /> : <Loading />}
      </main>
    );
  }
  const traced = allItems(dossier.page).find((each) => itemKey(each) === item);
  return (
    <DossierContext.Provider value={dossier}>
      <main class="page desk">
        {body}
        {traced && <Trace item={traced} onClose={() => setItem(undefined)} />}
        {path && <History path={path} onClose={() => setPath(undefined)} />}
        {dialog}
        {question && <Ask question={question} onClose={() => setQuestion(undefined)} />}
      </main>
    </DossierContext.Provider>
  );
}

function Unopened({ url, error, reload }: { url: string; error: unknown; reload: () => void }) {
  const { data } = useLoad((signal) => get<Dossier["page"]["reports"]>(`${url}/reports`, signal), [url]);
  return (
    <>
      <Failure error={error} retry={reload} />
      <Reports reports={data ?? []} />
    </>
  );
}

function Body({ tab, error }: { tab: string; error: unknown }) {
  const { page, layout, cells, reload } = useDossier();
  const heading = (path: string) =>
    [
      ...new Set(cells.get(path)?.live.flatMap(({ value }) => (value ? valueName(layout, path, value) : []))),
    ].join(" / ");
  const conflicts = page.evaluation.conflicts.length;
  const views = [
    { id: "", name: t("检验项目", "Items"), View: Items },
    { id: "conflicts", name: t("冲突", "Conflicts"), View: Conflicts, count: conflicts, urgent: true },
    { id: "readings", name: t("原始数据", "Readings"), View: Readings },
    { id: "pictures", name: t("图表与照片", "Plots and photos"), View: Pictures },
    { id: "basis", name: t("判定依据", "Basis"), View: Basis },
    { id: "trail", name: t("报告与经过", "Reports and trail"), View: Trail },
  ];
  const current = views.find(({ id }) => id === tab) ?? views[0]!;
  return (
    <>
      <PageHeader
        title={trialName({
          model: heading("setup/model"),
          product: heading("setup/product") || say(layout.title),
        })}
        subtitle={[layout.code, ...SUBTITLE.map(heading)].filter(Boolean).join(" · ")}
        back="/desk"
      >
        <Button icon="sync" onClick={reload}>
          {t("刷新", "Refresh")}
        </Button>
        <Tools />
      </PageHeader>
      <Failure error={error} retry={reload} />
      <div class="desk-lead">
        <Verdict />
        <SignOff />
      </div>
      <Held />
      {current.id !== "conflicts" && <Obstacles />}
      {current.id !== "conflicts" && <Changes />}
      <Tabs
        label={t("试验的各部分", "Parts of the trial")}
        tabs={views.map((view) => ({
          ...view,
          href: href("desk", page.id, view.id),
          current: view === current,
        }))}
        open={(to) => navigate(to, { replace: true })}
      />
      <current.View />
    </>
  );
}
