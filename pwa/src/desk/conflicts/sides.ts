/** Lays conflicts out by table and row, with a column for each side. */
import { cellPath, locate, natural, tables } from "../../layout/cells.ts";
import type { Field, Index, Layout, Table } from "../../layout/types.ts";
import { groupBy } from "../groups.ts";
import type { DeskCell, Op } from "../trial/dossier.ts";

export interface Line {
  path: string;
  /** Null for a path that is no cell of the standard. */
  field: Field | null;
  cell: DeskCell;
  /** By side: its live op here, or else the last that it wrote here. */
  ops: (Op | undefined)[];
}

export interface Dispute {
  key: string;
  /** Null for a conflict in a note, a photo or an unknown path, which stands alone. */
  table: Table | null;
  scope: string;
  /** For each side, an op that shows its author, device and source. */
  sides: Op[];
  /** Each row with a conflict, whole. */
  rows: { index: Index; lines: Line[] }[];
}

/** A phone is one side, whether its ops came straight or by a colleague's. */
const origin = (op: Op) =>
  JSON.stringify([op.author, op.device, op.source === "exchange" ? "sync" : op.source]);

/** One origin can be in conflict with itself, as when two sheets are imported. It is then two sides. */
function bySide(live: readonly Op[]): Map<string, Op> {
  return new Map(groupBy(live, origin).flatMap(([key, ops]) => ops.map((op, nth) => [key + nth, op])));
}

function inOrder(a: Index, b: Index): number {
  return a.length - b.length || a.reduce((order, key, depth) => order || natural(key, b[depth]!), 0);
}

export function disputes(layout: Layout, cells: ReadonlyMap<string, DeskCell>): Dispute[] {
  const conflicts = [...cells]
    .filter(([, cell]) => cell.conflict)
    .map(([path, cell]) => ({ path, cell, place: locate(layout, path) }));
  const order = tables(layout);
  const rank = ({ table }: Dispute) => (table ? order.indexOf(table) : order.length);
  return groupBy(conflicts, ({ path, place }) => (place ? `${place.scope}:${place.table.id}` : `/${path}`))
    .map(([key, group]): Dispute => {
      const { place, path: alone } = group[0];
      const sides = [...new Map(group.flatMap(({ cell }) => [...bySide(cell.live)]))];
      const line = (path: string, field: Field | null): Line[] => {
        const cell = cells.get(path);
        if (!cell) return [];
        const live = bySide(cell.live);
        const replaced = cell.history.filter((op) => !cell.live.includes(op)).reverse();
        const ops = sides.map(
          ([side, first]) => live.get(side) ?? replaced.find((op) => origin(op) === origin(first)),
        );
        return [{ path, field, cell, ops }];
      };
      const indexes = groupBy(group, (each) => each.place?.index.join("/") ?? "").map(
        ([, [each]]) => each.place?.index ?? [],
      );
      const rows = indexes.sort(inOrder).map((index) => {
        if (!place) return { index, lines: line(alone, null) };
        const fields = index.length ? place.table.fields : place.table.once;
        return {
          index,
          lines: fields.flatMap((field) => line(cellPath(place.table, place.scope, index, field.key), field)),
        };
      });
      return {
        key,
        table: place?.table ?? null,
        scope: place?.scope ?? "",
        sides: sides.map(([, op]) => op),
        rows,
      };
    })
    .sort((a, b) => rank(a) - rank(b) || natural(a.scope, b.scope));
}
