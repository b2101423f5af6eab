/** All that was recorded, one scope at a time, and whatever the standard has no place for. */
import { useMemo, useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { applies, evidence, locate, natural, scopeName, scopes, tables } from "../../layout/cells.ts";
import type { Table } from "../../layout/types.ts";
import { Button } from "../../ui/index.ts";
import { Panel } from "../parts.tsx";
import { useDossier } from "../trial/dossier.ts";
import { Line } from "../trial/Problems.tsx";
import { Sheet } from "./Sheet.tsx";

export function Readings() {
  const { layout, readings, cells } = useDossier();
  const { places, strays } = useMemo(() => {
    const found = [...cells.keys()].map((path) => ({
      path,
      place: locate(layout, path) ?? evidence(layout, path),
    }));
    return { places: found.flatMap(({ place }) => place ?? []), strays: found.filter(({ place }) => !place) };
  }, [cells]);
  const isAsked = (table: Table) => !table.optional && applies(table.when, readings) !== false;
  const offered = [...new Set(layout.sections.map(({ scope }) => scope))].flatMap((kind) => {
    const recorded = places.filter(({ table }) => table.scope === kind).map(({ scope }) => scope);
    const asked = tables(layout).some((table) => table.scope === kind && isAsked(table));
    return [...new Set([...(asked ? scopes(kind, readings) : []), ...recorded])]
      .sort(natural)
      .map((scope) => ({ kind, scope }));
  });
  const [chosen, choose] = useState("");
  const { kind, scope } = offered.find((each) => each.scope === chosen) ?? offered[0]!;
  const used = new Set(places.filter((place) => place.scope === scope).map(({ table }) => table));
  return (
    <>
      {strays.length > 0 && (
        <Panel
          title={t("本标准没有的位置", "Paths that this standard lacks")}
          note={t("数据已保留，不参与判定。", "They are kept and not judged.")}
        >
          <ul class="desk-lines desk-held">
            {strays.map(({ path }) => (
              <Line key={path} tone="warn" kind={t("未知位置", "Unknown")} paths={[path]}>
                <code>{path}</code> {readings.get(path)}
              </Line>
            ))}
          </ul>
        </Panel>
      )}
      <div class="row">
        {offered.map((each) => (
          <Button
            key={each.scope}
            kind={each.scope === scope ? "primary" : "plain"}
            aria-pressed={each.scope === scope}
            onClick={() => choose(each.scope)}
          >
            {say(scopeName(each.scope))}
          </Button>
        ))}
        <p class="muted small">
          {t("点击数据，查看记录人、设备和修改历史。", "A reading opens its author, device and history.")}
        </p>
      </div>
      {layout.sections
        .filter((section) => section.scope === kind)
        .map(({ id, title, tables: all }) => {
          const shown = all.filter((table) => used.has(table) || isAsked(table));
          return (
            shown.length > 0 && (
              <Panel key={`${scope}/${id}`} title={say(title)}>
                <div class="desk-sheets">
                  {shown.map((table) => (
                    <Sheet key={table.id} table={table} scope={scope} />
                  ))}
                </div>
              </Panel>
            )
          );
        })}
    </>
  );
}
