/** Every item with its clause, its limit and each machine's result. A result opens its trace. */
import { useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { natural, scopeName } from "../../layout/cells.ts";
import { Badge, CheckField } from "../../ui/index.ts";
import { groupBy } from "../groups.ts";
import { Panel } from "../parts.tsx";
import {
  allItems,
  countedItems,
  hasFindings,
  isNumbered,
  itemKey,
  useDossier,
  type Item,
} from "../trial/dossier.ts";
import { FindingBadge } from "./FindingBadge.tsx";
import "./items.css";

function Margin({ of: finding }: { of?: Item["trace"][number] }) {
  const { page } = useDossier();
  if (!finding?.margin || !hasFindings(page)) return null;
  return (
    <>
      <span class="desk-margin">{t("余量 ", "margin ") + finding.margin}</span>{" "}
      {page.near_limits.some(({ metric }) => metric === finding.metric) && (
        <Badge tone="warn">{t("接近限值", "Near the limit")}</Badge>
      )}
    </>
  );
}

function Result({ item }: { item: Item }) {
  const { showItem } = useDossier();
  const measured = item.trace.filter(({ margin }) => margin !== null);
  const apart = measured.length > 1;
  const listed = item.trace.filter(({ margin, status }) => margin !== null || status === "fail");
  return (
    <button type="button" class="desk-result" data-item={itemKey(item)} onClick={() => showItem(item)}>
      <span class="desk-result-machine">
        {item.machine ? say(scopeName(item.machine)) : t("各样机合计", "All machines")}
      </span>
      <FindingBadge of={item} />
      <span class="grow">
        {apart ? (
          listed.map((finding, at) => (
            <span key={at} class="desk-part">
              {say(finding.name)} {say(finding.result)} <Margin of={finding} />
            </span>
          ))
        ) : (
          <>
            {say(item.result)} <Margin of={measured[0]} />
          </>
        )}
      </span>
    </button>
  );
}

function ItemTable({ items }: { items: Item[] }) {
  const { page } = useDossier();
  const machines = [...new Set(page.evaluation.items.flatMap(({ machine }) => machine ?? []))].sort(natural);
  const classes = groupBy(items, ({ id }) => (isNumbered(id) ? id.charAt(0) : ""));
  const judged = hasFindings(page);
  return (
    <div class="desk-scroll">
      <table class="table desk-items">
        <thead>
          <tr>
            <th class="desk-items-name">{t("项目", "Item")}</th>
            <th class="desk-items-clause">{t("条款", "Clause")}</th>
            {judged && <th class="desk-items-limit">{t("技术要求", "Requirement")}</th>}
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
                    {isNumbered(id) && <b>{id}</b>} {say(row[0].name)}
                  </span>
                </th>
                <td class="muted small">{row[0].clause}</td>
                {judged && (
                  <td>
                    {[...new Set(row.flatMap(({ limit }) => say(limit).split(/；|; /)))].map((part) => (
                      <span key={part} class="desk-part">
                        {part}
                      </span>
                    ))}
                  </td>
                )}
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
  const dossier = useDossier();
  const { page } = dossier;
  const items = countedItems(dossier);
  const unclassified = allItems(page).filter((item) => !items.includes(item));
  const judged = hasFindings(page);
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
        note={
          t("点击结果，查看计算过程和所用数据。", "A result opens its trace.") +
          (judged ? t("余量为负表示超出指标。", " A negative margin is outside the limit.") : "")
        }
        actions={
          judged && (
            <CheckField
              label={t("只看不合格和待定", "Only failed and undetermined")}
              value={troubled}
              onValue={setTroubled}
            />
          )
        }
      >
        {items.length ? (
          <ItemTable items={shown(items)} />
        ) : (
          <p class="desk-empty">{t("还没有选择检验项目。", "No item has been chosen yet.")}</p>
        )}
      </Panel>
      {shown(unclassified).length > 0 && (
        <Panel
          title={t("未分类的要求", "Unclassified requirements")}
          note={t(
            "标准有要求但未列入项目分类表：照常判定，不计入整批结论。",
            "They have no row in the class table: judged, but outside the count.",
          )}
        >
          <ItemTable items={shown(unclassified)} />
        </Panel>
      )}
    </>
  );
}
