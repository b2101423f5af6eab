import { say, t } from "../../i18n.ts";
import { Badge, Icon } from "../../ui/index.ts";
import { STATUSES, statusName } from "../badges.tsx";
import { useDossier } from "./dossier.ts";

export function Verdict() {
  const { page, layout } = useDossier();
  const { verdict, classes, decision } = page.evaluation;
  const [, , tone, icon] = STATUSES[verdict];
  return (
    <section class="desk-panel desk-verdict">
      <div class={`desk-verdict-word tone-${tone}`}>
        <h2>{t("整批结论", "Verdict on the lot")}</h2>
        <p data-verdict={verdict}>
          <Icon name={icon} />
          {statusName(verdict)}
        </p>
      </div>
      <div class="stack">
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
        <p class="muted small">{say(decision)}</p>
        {layout.draft && (
          <p class="desk-draft small">
            <Icon name="warning" /> {t("所依据的文本：", "The text followed: ") + say(layout.draft)}
          </p>
        )}
      </div>
    </section>
  );
}
