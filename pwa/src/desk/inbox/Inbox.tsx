import { useEffect, useRef } from "preact/hooks";
import { get, query } from "../../http.ts";
import { language, t } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";
import { navigate, route } from "../../shell/router.ts";
import { Button, Failure, LinkButton, Loading, Notice, PageHeader, useLoad } from "../../ui/index.ts";
import { isShelved, stateName } from "../badges.tsx";
import { layouts } from "../layouts.ts";
import { Download, Tabs } from "../parts.tsx";
import { Filters, type Filter } from "./Filters.tsx";
import { TrialList } from "./TrialList.tsx";
import "./inbox.css";

const PAGE = 50;
const STATES = [
  "submitted",
  "reviewed",
  "held",
  "returned",
  "recording",
  "approved",
  "withdrawn",
  "merged",
  "cancelled",
] as const;
const WAITING = new Set(["submitted", "reviewed", "held"]);
const FILTERS = ["state", "search", "standard", "verdict", "since", "until"] as const;

const isListed = (state: string) => state !== "held" && !isShelved(state);
const isMain = (state: string) => isListed(state) && state !== "withdrawn";
const address = (filter: Filter, page = 1) => `#/desk${query({ ...filter, page: page > 1 ? page : null })}`;
const show = (to: string) => navigate(to, { replace: true });

export function Inbox() {
  const asked = route.value.query;
  const filter = Object.fromEntries(FILTERS.map((name) => [name, asked.get(name) ?? ""])) as Filter;
  const page = Math.max(1, Math.floor(Number(asked.get("page"))) || 1);
  const url = `/api/v1/trials${query({ ...filter, offset: (page - 1) * PAGE, limit: PAGE })}`;
  const { data, error, reload } = useLoad((signal) => get<Schema["Inbox"]>(url, signal), [url]);
  const standards = useLoad(layouts, []).data ?? [];
  // The last answer stays up while the next loads, so that typing a search does not flash the page.
  const last = useRef(data);
  const inbox = (last.current = error ? undefined : (data ?? last.current));

  useEffect(() => {
    if (!data && !error) return;
    const timer = setTimeout(reload, data?.pending ? 500 : 15_000);
    return () => clearTimeout(timer);
  }, [data, error]);

  const count = (state: string) => inbox?.states[state] ?? 0;
  const offered = STATES.filter((state) => count(state) || state === filter.state || isMain(state));
  const all = STATES.reduce((sum, state) => sum + (isListed(state) ? count(state) : 0), 0);
  const tabs = [
    { href: address({ ...filter, state: "" }), name: t("全部", "All"), current: !filter.state, count: all },
    ...offered.map((state) => ({
      href: address({ ...filter, state }),
      name: stateName(state),
      current: filter.state === state,
      count: count(state),
      urgent: WAITING.has(state),
    })),
  ];

  return (
    <main class="page desk">
      <PageHeader title={t("审核台", "Desk")}>
        <LinkButton icon="upload" href="#/files">
          {t("导入", "Import")}
        </LinkButton>
        <Download url={`/api/v1/exports/summary.xlsx${query({ ...filter, lang: language.value })}`}>
          {t("汇总表", "Summary workbook")}
        </Download>
      </PageHeader>
      <Tabs label={t("按状态", "By state")} tabs={tabs} open={show} />
      <Filters filter={filter} standards={standards} onChange={(next) => show(address(next))} />
      <Failure error={error} retry={reload} />
      {!!inbox?.pending && (
        <Notice tone="info" icon="sync">
          {t(
            `${inbox.pending} 项试验有变化，正在重新判定。列表会自动更新。`,
            `Trials that changed are being judged again (${inbox.pending} left). The list updates itself.`,
          )}
        </Notice>
      )}
      {!inbox && !error && <Loading />}
      {inbox && (
        <TrialList
          trials={inbox.trials}
          standards={standards}
          filtered={page > 1 || Object.values(filter).some(Boolean)}
        />
      )}
      {inbox && (inbox.total > PAGE || page > 1) && (
        <Pager page={page} total={inbox.total} open={(next) => navigate(address(filter, next))} />
      )}
    </main>
  );
}

function Pager({ page, total, open }: { page: number; total: number; open: (page: number) => void }) {
  const pages = Math.max(1, Math.ceil(total / PAGE));
  return (
    <nav class="row" aria-label={t("分页", "Pages")}>
      <p class="grow muted">
        {t(`共 ${total} 项，第 ${page} / ${pages} 页`, `${total} trials, page ${page} of ${pages}`)}
      </p>
      <Button disabled={page === 1} onClick={() => open(Math.min(page - 1, pages))}>
        {t("上一页", "Previous")}
      </Button>
      <Button disabled={page >= pages} onClick={() => open(page + 1)}>
        {t("下一页", "Next")}
      </Button>
    </nav>
  );
}
