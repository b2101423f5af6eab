/** The ways out of a problem, each as a step that the lead can take from where the problem is shown. */
import { post } from "../../http.ts";
import { say, t } from "../../i18n.ts";
import { locate, scopeName } from "../../layout/cells.ts";
import { ANY_ROW } from "../../layout/counts.ts";
import type { Schema } from "../../schema.ts";
import { href, navigate } from "../../shell/router.ts";
import { Button } from "../../ui/index.ts";
import { askToCorrect, isClerical } from "./ClericalDialog.tsx";
import { canComment, drafts, setDrafts } from "./comments.ts";
import { allItems, itemName, useDossier, type Dossier, type Item, type Problem } from "./dossier.ts";
import { REASON_LENGTH } from "./Ask.tsx";
import { ReturnDialog } from "./ReturnDialog.tsx";

type Mark = Schema["Waiver"]["mark"];

/** A way with no step is for the testers to take, while the trial is with them. */
type Offer = readonly [name: string, step?: () => void];

export interface Requirement {
  item: Item;
  finding: Schema["Finding"];
}

const printed = () => t("理由（将印在报告上）", "Reason (printed on the report)");

export const markName = (mark: Mark) =>
  mark === "not_tested" ? t("未检", "not tested") : t("不适用", "not applicable");

export const waiveName = (mark: Mark) => t(`记为${markName(mark)}`, `Mark ${markName(mark)}`);

export function askToWaive({ url, ask }: Dossier, mark: Mark, among: Requirement[], ticked: Requirement[]) {
  const boxes = among.map((each, at) => ({
    id: String(at),
    label: itemName(each.item) + (each.item.trace.length > 1 ? ` · ${say(each.finding.name)}` : ""),
    ticked: ticked.includes(each),
  }));
  ask({
    title: waiveName(mark),
    body: (
      <p>
        {mark === "not_tested"
          ? t(
              "未检的项目不作判定，检验也就不会判为合格；其余项目照常出具。",
              "What is not tested gets no finding, so the inspection cannot pass. The other items are reported.",
            )
          : t(
              "不适用的要求不参与判定。每台机器都必须有的安全装置，未装备即为不合格。",
              "What does not apply is left out of the verdict. A safety device that every machine must have fails if it is not fitted.",
            )}
      </p>
    ),
    ticks: [{ legend: t("要求", "Requirements"), boxes }],
    reason: printed(),
    confirm: t("标记并认可", "Mark and accept"),
    work: (reason, ids) => {
      const chosen = ids.map((id) => among[Number(id)]!);
      const requirements = chosen.map(({ item, finding }) => ({ what: finding.key, machine: item.machine }));
      return post(`${url}/waive`, { requirements, mark, reason });
    },
  });
}

/** Only a mark in the table of waivers can be taken off. A checklist's answer is a reading. */
export function isMarked({ layout }: Dossier, { paths: [first] }: Problem): boolean {
  return locate(layout, first ?? "")?.table.prefix === "waiver";
}

export function askToUnmark({ url, ask }: Dossier, { key, machine, name, mark }: Schema["Waiver"]) {
  const place = `${say(scopeName(machine ?? "life"))} · ${say(name)}`;
  ask({
    title: t(`取消“${markName(mark)}”`, `Take off the mark "${markName(mark)}"`),
    body: <p>{t(`${place}：此后须有检验结果。`, `${place}: it will need its result again.`)}</p>,
    reason: t("理由", "Reason"),
    confirm: t("确认取消", "Take it off"),
    work: (reason) => post(`${url}/waive`, { requirements: [{ what: key, machine }], mark: null, reason }),
  });
}

function acceptName({ code }: Problem): string {
  const names: Partial<Record<Problem["code"], string>> = {
    doubt: t("确认无误", "Confirm"),
    waiver: t("认可", "Accept the mark"),
    missing: t("认可为不适用", "Accept as not applicable"),
    unfinished: t("就已检项目出具", "Report the items tested"),
  };
  return names[code] ?? t("接受偏离", "Accept");
}

/** Problems of one kind. Of several, the lead ticks those to accept. */
export function askToAccept({ url, ask }: Dossier, problems: [Problem, ...Problem[]]) {
  const [first] = problems;
  const boxes = problems.map(({ id, message }) => ({ id, label: say(message), ticked: true }));
  const several = problems.length > 1;
  ask({
    title: acceptName(first),
    body: !several && <p>{say(first.message)}</p>,
    ticks: several ? [{ legend: t("逐条核对", "Check each"), boxes }] : [],
    reason: first.code === "doubt" ? t("如何核实的", "How it was checked") : printed(),
    confirm: t("确认", "Confirm"),
    work: (reason, ids) => post(`${url}/deviations`, { problem: several ? ids : first.id, reason }),
  });
}

function askToReturn({ page, layout, showDialog }: Dossier, request: string, { message, paths }: Concern) {
  const text = (request + say(message)).slice(0, REASON_LENGTH);
  const path = paths.find((each) => locate(layout, each)?.index.includes(ANY_ROW) === false) ?? null;
  setDrafts(page.id, [...drafts(page.id).filter((other) => other.text !== text), { text, path, about: "" }]);
  showDialog((onClose) => <ReturnDialog onClose={onClose} />);
}

/** A problem, or an obstacle in the same terms. */
type Concern = Pick<Problem, "message" | "paths" | "ways">;

function byTesters(dossier: Dossier, concern: Concern, way: "record" | "correct" | "repeat"): Offer {
  const [zh, en] = { record: ["补录", "record"], correct: ["更正", "correct"], repeat: ["重测", "repeat"] }[
    way
  ];
  if (!canComment(dossier)) return [t(`待试验员${zh}`, `The testers can ${en} it`)];
  const request = t(`请${zh}：`, `Please ${en}: `);
  return [t(`退回${zh}`, `Return to ${en}`), () => askToReturn(dossier, request, concern)];
}

function offers(
  dossier: Dossier,
  concern: Concern,
  problem: Problem | undefined,
  way: Problem["ways"][number],
): Offer[] {
  const { page } = dossier;
  const { unfinished, issuable, waivers } = page.evaluation;
  if (way === "settle")
    return [[t("去裁定", "Settle"), () => navigate(href("desk", page.id, "conflicts"), { replace: true })]];
  if (way === "unfinished")
    return unfinished && !issuable
      ? [[acceptName(unfinished), () => askToAccept(dossier, [unfinished])]]
      : [];
  if (way === "accept") {
    const waiver = waivers.find((each) => each.problem.id === problem?.id && isMarked(dossier, each.problem));
    const reject: Offer[] = waiver ? [[t("不予认可", "Reject"), () => askToUnmark(dossier, waiver)]] : [];
    return problem ? [[acceptName(problem), () => askToAccept(dossier, [problem])], ...reject] : [];
  }
  if (way === "waive") {
    const held = allItems(page).flatMap((item) =>
      item.trace
        .filter(({ problems }) => problems.some(({ id }) => id === problem?.id))
        .map((finding) => ({ item, finding })),
    );
    const marks: Mark[] = held.length ? ["not_applicable", "not_tested"] : [];
    return marks.map((mark) => [waiveName(mark), () => askToWaive(dossier, mark, held, held)]);
  }
  const clerical = concern.paths.filter((path) => isClerical(dossier, path));
  const own: Offer = [
    way === "record" ? t("补填", "Fill in") : t("更正", "Correct"),
    () => askToCorrect(dossier, clerical),
  ];
  const theirs = clerical.length < concern.paths.length || !clerical.length;
  return [...(clerical.length ? [own] : []), ...(theirs ? [byTesters(dossier, concern, way)] : [])];
}

export function Ways({ of: concern }: { of: Concern | Problem }) {
  const dossier = useDossier();
  if (!dossier.open) return null;
  const problem = "id" in concern ? concern : undefined;
  const found = concern.ways.flatMap((way) => offers(dossier, concern, problem, way));
  return (
    <div class="desk-ways">
      {found.map(([name, step]) =>
        step ? (
          <Button key={name} onClick={step}>
            {name}
          </Button>
        ) : (
          <span key={name} class="muted small">
            {name}
          </span>
        ),
      )}
    </div>
  );
}
