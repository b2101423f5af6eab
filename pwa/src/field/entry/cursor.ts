/** Where the tester is in a table. */
import { computed, signal } from "@preact/signals";
import { cellIn, type Cell } from "../../layout/cells.ts";
import { ANY_ROW, waived } from "../../layout/counts.ts";
import { isEmpty } from "../../layout/record.ts";
import type { Index, Table } from "../../layout/types.ts";
import { timings } from "../clock/timings.ts";
import { rowId } from "../ids.ts";
import { places } from "../scratch.ts";
import { steady } from "../steady.ts";
import type { Recorder } from "../trial/recorder.ts";
import { RETEST_OF } from "../trials/copying.ts";
import { ITEMS } from "../trials/Items.tsx";
import { MOST_PASTED } from "./paste.ts";
import { isAside, isOpen, lineOf, methodsOf, outline, walk, type Outline, type Walk } from "./walk.ts";

export class Cursor {
  readonly sheet;
  readonly walk;
  /** The keys of the fields that only waived requirements need. */
  readonly waived;
  /** Null past the table's end. The cell stays under the tester's hand even if a sync hides it. */
  readonly cell = signal<Cell | null>(null);
  readonly method = signal<string | undefined>(undefined);
  private readonly added = signal<readonly Index[]>([]);
  private readonly blanks = new Map<string, string>();
  private readonly recorder: Recorder;
  private readonly parse: (path: string) => Cell | null;

  constructor(recorder: Recorder, table: Table, scope: string) {
    this.recorder = recorder;
    this.parse = (path) => cellIn(table, scope, path);
    this.sheet = computed(() => recorder.record.value.sheet(table, scope));
    this.waived = steady(() => [...waived(recorder.record.value, this.sheet.value)]);
    const used = this.sheet.value.rows.flatMap((row) => methodsOf(table, row));
    this.method.value = used.pop() ?? table.methods[0]?.key;
    // Most readings and moves leave the outline as it is, and then nothing drawn from the walk is drawn again.
    const offered = steady(() => this.outline([]));
    this.walk = computed(() => walk(table, scope, offered.value));
  }

  private outline(more: readonly Index[]): Outline {
    const { id, drafted, record } = this.recorder;
    const rowsOf = (cells: (Cell | null)[]) =>
      cells.flatMap((cell) => (cell?.index.length ? [cell.index] : []));
    return outline(record.value, this.sheet.value, {
      method: this.method.value,
      begun: rowsOf([...drafted.value, ...timings.paths(id)].map(this.parse)),
      added: [...this.added.value, ...rowsOf([this.cell.value]), ...more],
      freshId: (above, taken) => this.freshId(above.join("/"), taken),
    });
  }

  /** The walk with `rows` further rows in the open list that `at` is in, for pasting into. */
  withRoom(at: Cell, rows: number): Walk {
    const length = at.index.length && isOpen(at.table) ? Math.min(rows, MOST_PASTED) : 0;
    const more = Array.from({ length }, () => [...at.index.slice(0, -1), rowId()]);
    return walk(at.table, at.scope, this.outline(more));
  }

  private freshId(list: string, taken: readonly string[]): string {
    const offered = this.blanks.get(list);
    if (!offered || taken.includes(offered)) this.blanks.set(list, rowId());
    return this.blanks.get(list)!;
  }

  private free = ({ path, field }: Cell): boolean =>
    !this.recorder.filled(path) &&
    !this.recorder.drafted.value.includes(path) &&
    !this.waived.value.includes(field.key);

  /** Starts at the path asked for, or else on unsaved typing, where work stopped, or on the first gap. */
  start(asked: string | null): void {
    const { id, drafted, trial } = this.recorder;
    const { cells, lines } = this.walk.value;
    // The items are ticked in a list, with no cursor.
    if (this.sheet.value.table.id === ITEMS) return;
    const wanted = asked ? this.parse(asked) : null;
    if (wanted?.index.includes(ANY_ROW)) {
      const list = String(wanted.index.slice(0, -1));
      const blank = lines.find((line) => line.blank && String(line.index.slice(0, -1)) === list);
      return this.put(blank?.cells[0] ?? null);
    }
    const among = (paths: readonly string[]) => cells.find((cell) => paths.includes(cell.path));
    const gaps = cells.filter(this.free);
    this.put(
      wanted ??
        among(drafted.value) ??
        among(timings.paths(id)) ??
        gaps.find((cell) => cell.path === places.value[id]) ??
        among(trial.conflicts.value) ??
        gaps.find((cell) => !cell.field.optional || cell.path === RETEST_OF) ??
        (isEmpty(this.sheet.value) && gaps[0] ? gaps[0] : null),
    );
  }

  put(cell: Cell | null): void {
    this.cell.value = cell;
    const { id } = this.recorder;
    if (cell && places.value[id] !== cell.path) places.value = { ...places.value, [id]: cell.path };
  }

  private position(): number {
    const { cells } = this.walk.value;
    const here = this.cell.value;
    return here ? cells.findIndex((cell) => cell.path === here.path) : cells.length;
  }

  previous(): Cell | null {
    return this.walk.value.cells[this.position() - 1] ?? null;
  }

  /** The cell after this one. Nothing entered at the start of a new row of a list ends that list. */
  following(): Cell | null {
    const line = this.cell.value && lineOf(this.walk.value, this.cell.value);
    const rest = this.walk.value.cells.slice(this.position() + 1);
    return rest.find((cell) => !(this.atListEnd() && line?.cells.includes(cell))) ?? null;
  }

  atListEnd(): boolean {
    const cell = this.cell.value;
    const line = cell && lineOf(this.walk.value, cell);
    return !!line?.blank && line.cells[0]?.path === cell?.path;
  }

  /** The first empty cell after `from`: landing on a full one would invite typing over it. */
  nextGap(from: Cell): Cell | null {
    const { cells } = this.walk.value;
    const rest = cells.slice(cells.findIndex((cell) => cell.path === from.path) + 1);
    return rest.find((cell) => this.free(cell) && !this.passedOver(cell, from)) ?? null;
  }

  /** What few trials fill costs the others no tap. An optional column counts once any row has used it. */
  private passedOver(cell: Cell, from: Cell): boolean {
    const { field, index } = cell;
    if (!index.length) return isAside(cell) && !isAside(from);
    return (
      field.optional && field !== from.field && !this.sheet.value.rows.some((row) => row.holds(field.key))
    );
  }

  /** Whether the cursor is on a cell that the walk offers and that is empty. */
  onGap(): boolean {
    return !!this.cell.value && this.position() >= 0 && !this.recorder.filled(this.cell.value.path);
  }

  /** Offers further rows, and returns their first cell. */
  extend(index: Index): Cell | null {
    this.added.value = [...this.added.value, index];
    return (
      this.walk.value.cells.find((cell) => index.every((key, depth) => cell.index[depth] === key)) ?? null
    );
  }

  /** The value of the row before, for a field that a log carries over. */
  carried(cell: Cell): string | undefined {
    if (!cell.field.carry || this.recorder.filled(cell.path)) return undefined;
    const before = this.walk.value.cells
      .slice(0, this.position())
      .filter((each) => each.field === cell.field);
    return before.flatMap(({ path }) => this.recorder.trial.readings.value.get(path) ?? []).pop();
  }
}
