import { say, t } from "../../i18n.ts";
import { cellPath, CHOSEN_KINDS, INSPECTION, tables } from "../../layout/cells.ts";
import type { Layout, Lookup } from "../../layout/types.ts";
import { Icon } from "../../ui/index.ts";

export const ITEMS = "items";

export const isChosenKind = (readings: Lookup): boolean =>
  CHOSEN_KINDS.includes(readings.get(INSPECTION) ?? "");

/** The items that can be chosen, each with the path that says so. */
export function itemsOf(layout: Layout) {
  const table = tables(layout).find(({ id }) => id === ITEMS);
  return table?.once.map(({ key, label }) => ({ key, label, path: cellPath(table, "setup", [], key) })) ?? [];
}

interface Props {
  layout: Layout;
  readings: Lookup;
  onChange: (path: string, chosen: boolean) => void;
}

/** One tap an item. */
export function ItemPicker({ layout, readings, onChange }: Props) {
  return (
    <div class="list" role="group" aria-label={t("检验项目", "Items to test")}>
      {itemsOf(layout).map(({ key, label, path }) => {
        const chosen = readings.get(path) === "yes";
        return (
          <button
            key={key}
            type="button"
            class="list-row field-item"
            role="checkbox"
            aria-checked={chosen}
            data-path={path}
            data-state={chosen ? "done" : "empty"}
            onClick={() => onChange(path, !chosen)}
          >
            <Icon name="check" />
            {say(label)}
          </button>
        );
      })}
    </div>
  );
}
