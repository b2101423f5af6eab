/** What a reviewer should know, though it stops no signature. */
import type { VNode } from "preact";
import { say, t } from "../../i18n.ts";
import { scopeName } from "../../layout/cells.ts";
import type { Schema } from "../../schema.ts";
import type { Dossier, Op } from "./dossier.ts";
import { AcceptedLine, DeviationLine, Line, NoticeLine, ProblemLine, WaiverLine } from "./Problems.tsx";

const isGap = ({ code }: Schema["Notice"]) => code === "incomplete";
const noticeLine = (notice: Schema["Notice"]) => <NoticeLine key={notice.message.en} notice={notice} />;

function relayLines({ page: { displaced }, cells, nameOf }: Dossier): VNode[] {
  const unproved = [...cells.values()].flatMap(({ live }) =>
    live.filter(({ source }) => source.startsWith("relay:")),
  );
  const carriers = [...new Set(displaced.map(({ author }) => nameOf(author)))];
  const line = (ops: Op[], kind: string, text: string) =>
    ops.length
      ? [
          <Line key={kind} tone="warn" kind={kind} paths={[...new Set(ops.map(({ path }) => path))]}>
            <p>{text}</p>
          </Line>,
        ]
      : [];
  return [
    ...line(
      displaced,
      t("曾被改动", "Altered"),
      t(
        `${displaced.length} 条读数经 ${carriers.join("、")} 转交时与原件不符，已由原件取代。`,
        `Readings that differed from their originals when ${carriers.join(", ")} brought them: ${displaced.length}. The originals count.`,
      ),
    ),
    ...line(
      unproved,
      t("转交", "Relayed"),
      t(
        `${unproved.length} 条读数由同事转交，记录人未能核实；其本人的手机同步后自动更正。`,
        `Readings that a colleague brought, with no proof of their author: ${unproved.length}. The author's own sync puts that right.`,
      ),
    ),
  ];
}

export function worthKnowing(dossier: Dossier): VNode[] {
  const { page } = dossier;
  const { deviations, doubts, waivers, unfinished, issuable, unjudged, notices } = page.evaluation;
  // These have lines of their own, with their ways out.
  const shownApart = new Set(["unclassified_undetermined", ...doubts.map(({ kind }) => kind)]);
  const unnamed = new Set(page.approval_obstacles.flatMap(({ paths }) => paths));
  const warnings = [...page.unprintable, ...notices]
    .filter(({ level, code }) => level === "warning" && !shownApart.has(code))
    .filter((notice) => !isGap(notice) || !notice.paths.every((path) => unnamed.has(path)));
  const photos = page.missing_photos;
  return [
    ...(page.returned?.detail.comments ?? []).map(({ text, about, path }, at) => (
      <Line
        key={`comment${at}`}
        tone="info"
        icon="undo"
        kind={t("退回意见", "Returned")}
        paths={path ? [path] : []}
      >
        <p>{text}</p>
        {about && <p class="muted small">{say(about)}</p>}
      </Line>
    )),
    ...photos.slice(0, 1).map(() => (
      <Line key="photos" tone="warn" icon="camera" kind={t("照片未到", "Photos")} paths={photos}>
        <p>
          {t(
            `有 ${photos.length} 张照片还没有传到服务器，请让拍照的手机再同步一次。`,
            `Photos that have not reached the server: ${photos.length}. Have the phone that took them sync again.`,
          )}
        </p>
      </Line>
    )),
    ...warnings.filter((notice) => !isGap(notice)).map(noticeLine),
    ...relayLines(dossier),
    ...(unfinished && issuable
      ? [<AcceptedLine key="unfinished" problem={unfinished} kind={t("未完成", "Unfinished")} />]
      : []),
    ...page.near_limits.map(({ machine, metric, text }) => (
      <Line key={metric} tone="warn" kind={t("接近限值", "Near the limit")}>
        <p>{`${say(scopeName(machine ?? "life"))} · ${say(text)}`}</p>
      </Line>
    )),
    ...deviations.map((deviation) => <DeviationLine key={deviation.problem.id} deviation={deviation} />),
    ...waivers
      .filter(({ accepted }) => accepted)
      .map((waiver) => <WaiverLine key={waiver.problem.id} waiver={waiver} />),
    ...warnings.filter(isGap).map(noticeLine),
    ...doubts
      .filter(({ confirmed }) => confirmed)
      .map(({ problem, confirmed }) => (
        <AcceptedLine
          key={problem.id}
          problem={problem}
          kind={confirmed === "lead" ? t("已确认", "Confirmed") : t("试验员已确认", "Tester is sure")}
        />
      )),
    ...unjudged.map((problem) => <ProblemLine key={problem.id} problem={problem} />),
  ];
}
