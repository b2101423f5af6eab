import { useComputed } from "@preact/signals";
import { t } from "../../i18n.ts";
import { Button } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { awaitsOven, TIN, tinOf } from "../trial/tins.ts";
import { CellButton } from "./CellButton.tsx";

/** Whether the tester is at the balance with numbered tins, where the field's plan is no help. */
export function useAtBalance({ cursor: { cell, sheet } }: Entry): boolean {
  return useComputed(() => !!cell.value && awaitsOven(cell.value) && !!tinOf(sheet.value, cell.value)).value;
}

export function Tins({ entry }: { entry: Entry }) {
  const { sheet, walk } = entry.cursor;
  const tins = walk.value.cells
    .filter(awaitsOven)
    .map((cell) => ({ tin: tinOf(sheet.value, cell) ?? "", path: cell.path }));
  tins.sort((a, b) => Number(!a.tin) - Number(!b.tin) || a.tin.localeCompare(b.tin, "en", { numeric: true }));
  return (
    <div class="tins" role="group" aria-label={t("按盒号录入烘干后的质量", "Dry masses, by tin")}>
      {tins.map(({ tin, path }) => (
        <CellButton
          key={path}
          entry={entry}
          paths={path}
          look="chip"
          label={t(`盒 ${tin || "?"}`, `Tin ${tin || "?"}`)}
        />
      ))}
    </div>
  );
}

export function NumberTins({ entry }: { entry: Entry }) {
  const { sheet, walk, cell } = entry.cursor;
  const first = entry.table.derived && walk.value.cells.find(({ field }) => field.key === TIN);
  if (!first || cell.value?.field === first.field || sheet.value.rows.some((row) => row.holds(TIN)))
    return null;
  return <Button onClick={() => entry.go(first)}>{t("记盒号", "Number the tins")}</Button>;
}
