/** Soil comes out of the oven next day, in any order, and is known only by the number on its tin. */
import { t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import type { Sheet } from "../../layout/record.ts";
import type { Field, Table } from "../../layout/types.ts";
import { Button } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { CellButton } from "./CellButton.tsx";

export const TIN = "tin";

/** The weighing that follows the drying. */
const dried = ({ fields, derived }: Table): Field | undefined =>
  fields.some(({ key }) => key === TIN) ? fields.find(({ key }) => key === derived?.top[1]) : undefined;

export const awaitsOven = ({ table, field }: Cell): boolean => field === dried(table);

export const tinOf = ({ rows }: Sheet, { index }: Cell): string | undefined =>
  rows.find((row) => String(row.index) === String(index))?.texts.get(TIN);

export function Tins({ entry }: { entry: Entry }) {
  const { cursor, table } = entry;
  if (!dried(table)) return null;
  const [sheet, { cells }, here] = [cursor.sheet.value, cursor.walk.value, cursor.cell.value];
  const tins = cells.filter(awaitsOven).flatMap((cell) => {
    const tin = tinOf(sheet, cell);
    return tin ? [{ tin, path: cell.path }] : [];
  });
  const first = cells.find(({ field }) => field.key === TIN);
  if (!tins.length && first && here?.field !== first.field)
    return <Button onClick={() => entry.go(first)}>{t("记盒号", "Number the tins")}</Button>;
  if (!tins.length || (here && !awaitsOven(here))) return null;
  tins.sort((a, b) => a.tin.localeCompare(b.tin, "en", { numeric: true }));
  return (
    <div class="tins" role="group" aria-label={t("按盒号录入烘干后的质量", "Dry masses, by tin")}>
      {tins.map(({ tin, path }) => (
        <CellButton key={path} entry={entry} paths={path} look="chip" label={t(`盒 ${tin}`, `Tin ${tin}`)} />
      ))}
    </div>
  );
}
