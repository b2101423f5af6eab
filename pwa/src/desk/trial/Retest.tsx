/** Beginning a retest (复检) of an issued trial, and the links between the two. */
import { post } from "../../http.ts";
import { dateTime, say, t } from "../../i18n.ts";
import { tables } from "../../layout/cells.ts";
import type { Schema } from "../../schema.ts";
import { href, navigate } from "../../shell/router.ts";
import { allItems, hasFindings, useDossier, type Dossier } from "./dossier.ts";

const SAME = "/same machines";

export function askToRetest({ page, layout, url, ask }: Dossier): void {
  const tested = allItems(page);
  const failed = tested.filter(({ status }) => hasFindings(page) && status === "fail");
  const rank = (key: string) => [failed, tested].filter((some) => some.some(({ id }) => id === key)).length;
  const boxes = (tables(layout).find(({ id }) => id === "items")?.once ?? [])
    .map(({ key, label }) => ({ id: key, label: say(label), ticked: failed.some(({ id }) => id === key) }))
    .sort((a, b) => rank(b.id) - rank(a.id));
  const report = page.reports.at(-1)?.number;
  ask({
    title: t("发起复检", "Begin a retest"),
    body: (
      <p>
        {t(
          `另建一项试验，带上本试验的基本信息，原试验人员的手机下次同步时收到。复检另出报告，报告 ${report} 仍然有效。`,
          `A new trial begins with this one's set-up, and reaches the same testers at their next sync. It gets its own report, and report ${report} stays valid.`,
        )}
      </p>
    ),
    ticks: [
      { legend: t("复检项目", "Items to retest"), boxes },
      {
        boxes: [
          {
            id: SAME,
            label: t(
              "使用原样机（沿用抽样信息和出厂编号）",
              "The same machines: keep the sampling and the serials",
            ),
            ticked: true,
          },
        ],
      },
    ],
    reason: t("复检原因", "Reason"),
    confirm: t("建立复检", "Begin it"),
    work: async (reason, ticked) => {
      const items = ticked.filter((id) => id !== SAME);
      const body = { items, same_machines: ticked.includes(SAME), reason };
      navigate(href("desk", (await post<Schema["Begun"]>(`${url}/retest`, body)).id));
    },
  });
}

export function Retests() {
  const { page } = useDossier();
  return (
    <>
      {page.trail
        .filter(({ action }) => action === "retest_of" || action === "retest_begun")
        .map(({ step, action, at, detail: { subject, about } }) => (
          <p key={step} class="small">
            <a href={href("desk", subject ?? "")}>
              {action === "retest_of" && about
                ? t(`原检验：报告 ${about.zh}`, `The first trial: report ${about.en}`)
                : t(`复检（${dateTime(at)} 发起）`, `The retest begun ${dateTime(at)}`)}
            </a>
          </p>
        ))}
    </>
  );
}
