/** Every item with its clause, its limit and each machine's result. A result opens its trace. */
import { useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { natural, scopeName } from "../../layout/cells.ts";
import { CheckField } from "../../ui/index.ts";
import { StatusBadge } from "../badges.tsx";
import { groupBy } from "../groups.ts";
import { Panel } from "../parts.tsx";
import { itemKey, useDossier, type Item } from "../trial/dossier.ts";
import "./items.css";

function Margin({ margin }: { margin?: string | null }) {
  return margin ? <span class="desk-margin">{t("余量 ", "margin ") + margin}</span> : null;
}

function Result({ item }: { item: Item }) {
  const { showItem } = useDossier();
  const measured = item.trace.filter(({ margin }) => margin !== null);
  const apart = measured.length > 1;
  const listed = item.trace.filter(({ margin, status }) => margin !== null || status === "fail");
  return (
    <button type="button" class="desk-result" data-item={itemKey(item)} onClick={() => showItem(item)}>
      <span class="desk-result-machine">
        {item.machine ? say(scopeName(item.machine)) : t("整批", "The lot")}
      </span>
      <StatusBadge status={item.status} />
      <span class="grow">
        {apart ? (
          listed.map(({ name, result, margin }, at) => (
            <span key={at} class="desk-part">
              {say(name)} {say(result)} <Margin margin={margin} />
            </span>
          ))
        ) : (
          <>
            {say(item.result)} <Margin margin={measured[0]?.margin} />
          </>
        )}
      </span>
    </button>
  );
}

function ItemTable({ items, numbered }: { items: Item[]; numbered: boolean }) {
  const { page } = useDossier();
  const machines = [...new Set(page.evaluation.items.flatMap(({ machine }) => machine ?? []))].sort(natural);
  const classes = groupBy(items, ({ id }) => (numbered ? id.charAt(0) : ""));
  return (
    <div class="desk-scroll">
      <table class="table desk-items">
        <thead>
          <tr>
            <th class="desk-items-name">{t("项目", "Item")}</th>
            <th class="desk-items-clause">{t("条款", "Clause")}</th>
            <th class="desk-items-limit">{t("技术要求", "Requirement")}</th>
            {machines.map((machine) => (
              <th key={machine}>{say(scopeName(machine))}</th>
            ))}
          </tr>
        </thead>
        {classes.map(([letter, members]) => (
          <tbody key={letter}>
            {groupBy(members, ({ id }) => id).map(([id, row]) => (
              <tr key={id}>
                <th scope="row">
                  <span class="desk-item">
                    {numbered && <b>{id}</b>} {say(row[0].name)}
                  </span>
                </th>
                <td class="muted small">{row[0].clause}</td>
                <td>
                  {[...new Set(row.flatMap(({ limit }) => say(limit).split(/；|; /)))].map((part) => (
                    <span key={part} class="desk-part">
                      {part}
                    </span>
                  ))}
                </td>
                {row.map((item) => (
                  <td
                    key={item.machine}
                    class="desk-result-cell"
                    colSpan={item.machine ? 1 : machines.length || 1}
                  >
                    <Result item={item} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}

export function Items() {
  const { items, unclassified } = useDossier().page.evaluation;
  const [troubled, setTroubled] = useState(false);
  const shown = (all: Item[]) => {
    const ids = new Set(
      all.filter(({ status }) => status === "fail" || status === "undetermined").map(({ id }) => id),
    );
    return troubled ? all.filter(({ id }) => ids.has(id)) : all;
  };
  return (
    <>
      <Panel
        title={t("检验项目", "Items")}
        note={t(
          "点击结果，查看计算过程和所用数据。余量为负表示超出指标。",
          "A result opens its trace. A negative margin is outside the limit.",
        )}
        actions={
          <CheckField
            label={t("只看不合格和待定", "Only failed and undetermined")}
            value={troubled}
            onValue={setTroubled}
          />
        }
      >
        <ItemTable items={shown(items)} numbered />
      </Panel>
      {shown(unclassified).length > 0 && (
        <Panel
          title={t("未分类的要求", "Unclassified requirements")}
          note={t(
            "标准有要求但未列入项目分类表：照常判定，不计入整批结论。",
            "They have no row in the class table: judged, but outside the count.",
          )}
        >
          <ItemTable items={shown(unclassified)} numbered={false} />
        </Panel>
      )}
    </>
  );
}
