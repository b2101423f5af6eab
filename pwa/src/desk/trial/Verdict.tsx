import { say, t } from "../../i18n.ts";
import { Badge, Icon, type IconName, type Tone } from "../../ui/index.ts";
import { STATUSES, statusName } from "../badges.tsx";
import { useDossier, type Dossier } from "./dossier.ts";
import { askToAccept } from "./ways.tsx";

type Headline = [title: string, word: string, tone: Tone, icon: IconName];

function headline({ state, evaluation: { basis, verdict, issuable } }: Dossier["page"]): Headline {
  const [, , tone, icon] = STATUSES[verdict];
  if (basis === "tested")
    return [t("检验未完成", "Unfinished"), t("不作总判定", "No verdict"), "neutral", "dash"];
  if (basis === "results") {
    const title = t("只报告结果", "Results only");
    return issuable
      ? [title, t("已齐全", "Complete"), "info", "check"]
      : [title, t("未齐全", "Incomplete"), "warn", "question"];
  }
  const title = basis === "lot" ? t("整批结论", "Verdict on the lot") : t("所检项目", "The items tested");
  return state === "withdrawn"
    ? [title + t("（已撤回）", " (withdrawn)"), statusName(verdict), "neutral", icon]
    : [title, statusName(verdict), tone, icon];
}

export function Verdict() {
  const dossier = useDossier();
  const { page, layout, open } = dossier;
  const { basis, verdict, classes, decision, conclusion, unfinished, issuable } = page.evaluation;
  const [title, word, tone, icon] = headline(page);
  const counted = basis === "lot" || (basis === "items" && Object.values(classes).some(({ ac }) => ac));
  return (
    <section class="desk-panel desk-verdict">
      <div class={`desk-verdict-word tone-${tone}`}>
        <h2>{title}</h2>
        <p data-verdict={basis === "lot" || basis === "items" ? verdict : basis}>
          <Icon name={icon} />
          {word}
        </p>
      </div>
      <div class="stack">
        {basis !== "lot" && <p class="desk-conclusion">{say(conclusion)}</p>}
        {counted && (
          <table class="desk-classes">
            <thead>
              <tr>
                <th>{t("类别", "Class")}</th>
                <th>{t("项次", "Items")}</th>
                <th>{t("不合格", "Failed")}</th>
                <th>{t("待定", "Open")}</th>
                <th>Ac / Re</th>
              </tr>
            </thead>
            <tbody>
              {Object.entries(classes).map(([letter, { applicable, failed, undetermined, ac, re }]) => (
                <tr key={letter}>
                  <th scope="row">{letter}</th>
                  <td>{applicable}</td>
                  <td>{failed > ac ? <Badge tone="bad">{failed}</Badge> : failed ? <b>{failed}</b> : 0}</td>
                  <td>{undetermined ? <b>{undetermined}</b> : 0}</td>
                  <td>
                    {ac} / {re}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        {(basis === "lot" || basis === "items") && <p class="muted small">{say(decision)}</p>}
        {open && unfinished && !issuable && (
          <p class="small">
            <button type="button" class="desk-link" onClick={() => askToAccept(dossier, [unfinished])}>
              {t("做不完？可只就已检项目出具报告", "Cannot be finished? Report the items tested")}
            </button>
          </p>
        )}
        {layout.draft && (
          <p class="desk-draft small">
            <Icon name="warning" /> {t("所依据的文本：", "The text followed: ") + say(layout.draft)}
          </p>
        )}
      </div>
    </section>
  );
}
