/** Soil comes out of the oven next day, in any order, and is known only by the number on its tin. */
import type { Cell } from "../../layout/cells.ts";
import type { Sheet } from "../../layout/record.ts";
import type { Field, Table } from "../../layout/types.ts";

export const TIN = "tin";

/** The weighing that follows the drying. */
const dried = ({ fields, derived }: Table): Field | undefined =>
  fields.some(({ key }) => key === TIN) ? fields.find(({ key }) => key === derived?.top[1]) : undefined;

export const awaitsOven = ({ table, field }: Cell): boolean => field === dried(table);

export const tinOf = ({ rows }: Sheet, { index }: Cell): string | undefined =>
  rows.find((row) => String(row.index) === String(index))?.texts.get(TIN);
