import { say, t } from "../../i18n.ts";
import type { Cell } from "../../layout/cells.ts";
import { join } from "../../layout/text.ts";
import { Button, Dialog } from "../../ui/index.ts";
import type { Concern } from "../trial/concerns.ts";
import type { Entry } from "./entry.ts";
import { lineOf } from "./walk.ts";

/** Whether a field check has voided a set of readings. */
export const canRedo = (entry: Entry, { kind, paths }: Concern): boolean =>
  (kind === "repeat" || kind === "condition") && paths.some((path) => entry.cellAt(path)?.index.length);

export function AgainButton({ entry, concern }: { entry: Entry; concern: Concern }) {
  return <Button onClick={() => entry.measureAgain(concern.paths)}>{t("重测", "Redo")}</Button>;
}

/** Any other set: the row in hand, each index of the first axis, or the whole table. */
export function AgainDialog({ entry }: { entry: Entry }) {
  const { cursor, recorder } = entry;
  const walk = cursor.walk.value;
  const filled = walk.cells.filter(({ path }) => recorder.filled(path));
  const here = (cursor.cell.value ?? entry.saved.value)?.index ?? [];
  const sets = new Map<string, Cell[]>();
  const offer = (name: string, cell: Cell) => sets.set(name, [...(sets.get(name) ?? []), cell]);
  for (const cell of filled) {
    const names = lineOf(walk, cell)?.names ?? [];
    for (const depth of names.keys()) {
      const near = !depth || cell.index.slice(0, depth + 1).every((key, at) => key === here[at]);
      if (near) offer(say(join(names.slice(0, depth + 1))), cell);
    }
  }
  sets.set(t("整张表", "The whole table"), filled);
  return (
    <Dialog title={t("重测哪些？", "Measure what again?")} light onClose={entry.close}>
      {[...sets].map(([name, cells]) => (
        <Button key={name} onClick={() => entry.measureAgain(cells.map(({ path }) => path))}>
          {name + t(`（${cells.length} 个读数）`, ` (${cells.length})`)}
        </Button>
      ))}
    </Dialog>
  );
}
