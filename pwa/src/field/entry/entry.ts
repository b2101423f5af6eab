/**
 * Entering one table. Typed text is a draft until the store has committed it: the cursor moves on at once, and
 * only the commit removes the draft and shows "saved". So a failure, a jump or a reload loses nothing.
 */
import { batch, computed, signal } from "@preact/signals";
import { t } from "../../i18n.ts";
import { cellIn, SURE, type Cell } from "../../layout/cells.ts";
import { MODEL, prefill } from "../../layout/prefill.ts";
import type { Table } from "../../layout/types.ts";
import { usable, type Unreadable } from "../../layout/values.ts";
import { store } from "../../store/index.ts";
import { clockPath } from "../clock/study.ts";
import { shelve, timings, unshelve } from "../clock/timings.ts";
import { drafts, type Change } from "../scratch.ts";
import type { Recorder } from "../trial/recorder.ts";
import type { Slip } from "../trial/slips.ts";
import { Cursor } from "./cursor.ts";
import { fromScale } from "./scale.ts";

export interface Question {
  changes: readonly Change[];
  answer: (reason: string) => void;
  /** The changes clear a set of readings, so that it can be measured again. */
  again?: boolean;
}

export type Opened =
  | { kind: "again" | "link" | "waiver" }
  | { kind: "cell"; cell: Cell }
  | { kind: "paste"; text: string }
  | { kind: "evidence" };

interface Step {
  /** What the cells held before, and what they were given. */
  before: Change[];
  after: readonly Change[];
  /** The paths whose clocks it shelved. */
  clocks: string[];
}

export class Entry {
  readonly recorder: Recorder;
  readonly table: Table;
  readonly scope: string;
  readonly cursor: Cursor;
  readonly concerns;
  /** The paths that a concern names. */
  readonly doubted;
  /** The draft texts that are on their way to the store, by path. */
  readonly saving = signal<ReadonlyMap<string, string>>(new Map());
  /** The cell that was committed last. */
  readonly saved = signal<Cell | null>(null);
  /** Why the last thing asked for was not done. */
  readonly refusal = signal<unknown>(null);
  readonly question = signal<Question | null>(null);
  readonly opened = signal<Opened | null>(null);
  readonly steps = signal<readonly Step[]>([]);

  constructor(recorder: Recorder, table: Table, scope: string) {
    this.recorder = recorder;
    this.table = table;
    this.scope = scope;
    this.cursor = new Cursor(recorder, table, scope);
    this.concerns = computed(() => recorder.concerns(this.cursor.sheet.value));
    this.doubted = computed(() => new Set(this.concerns.value.flatMap((concern) => concern.paths)));
  }

  cellAt(path: string): Cell | null {
    return cellIn(this.table, this.scope, path);
  }

  open(dialog: Opened): void {
    this.refusal.value = null;
    this.opened.value = dialog;
  }

  close = (): void => void (this.opened.value = null);

  typed(cell: Cell): string | undefined {
    return drafts.get(this.recorder.id, cell.path)?.text;
  }

  type(text: string | undefined, cell = this.cursor.cell.value): void {
    if (!cell) return;
    batch(() => {
      this.recorder.draft(cell.path, text);
      this.refusal.value = null;
    });
  }

  /** The main key: records what is typed or offered and goes to the next gap, or else skips the cell. */
  enter(): void {
    const cell = this.cursor.cell.value;
    if (!cell) return;
    const text = this.typed(cell) ?? this.cursor.carried(cell);
    if (text?.trim()) this.answer(cell, text);
    else this.go(this.cursor.following());
  }

  /** Records `text` in a cell. If the cursor is on that cell, it moves on. */
  answer(cell: Cell, text: string, source?: string): void {
    batch(() => {
      this.type(text, cell);
      this.submit(
        cell,
        () => {
          if (this.cursor.cell.value?.path === cell.path) this.cursor.put(this.cursor.nextGap(cell));
        },
        source,
      );
    });
  }

  /** A jump records what was typed, in the cell in which it was typed. */
  go(to: Cell | null): void {
    const from = this.cursor.cell.value;
    if (from?.path === to?.path) return;
    batch(() => {
      this.refusal.value = null;
      if (from) this.pass(from);
      this.cursor.put(to);
    });
  }

  /** On leaving the screen. What is unreadable or needs a reason stays a draft, which the overview shows. */
  leave(): void {
    if (this.cursor.cell.value) this.pass(this.cursor.cell.value);
  }

  /** Beside a clock, a digit that nobody has entered was more likely brushed. It stays a draft. */
  private pass(cell: Cell): void {
    if (!timings.get(this.recorder.id, cell.path)) this.submit(cell);
  }

  retry(): void {
    for (const path of this.recorder.failures.value.keys()) {
      const cell = this.cellAt(path);
      if (cell) this.submit(cell);
    }
  }

  private submit(cell: Cell, moveOn = () => {}, source?: string): void {
    const { recorder } = this;
    const draft = drafts.get(recorder.id, cell.path);
    if (!draft?.text.trim()) return recorder.draft(cell.path, undefined);
    // What a colleague left typed on this device is recorded only by pressing Enter, which makes it one's own.
    if (draft.author !== store.current.value?.name) return;
    if (this.saving.value.get(cell.path) === draft.text) return moveOn();
    const value = valueOf(cell, draft.text);
    if (typeof value !== "string") return this.refuse(value);
    if (value === recorder.cell(cell.path)?.value && !this.saving.value.has(cell.path)) {
      recorder.draft(cell.path, undefined);
      shelve(recorder.id, cell.path);
      return moveOn();
    }
    const changes = [{ path: cell.path, value, seen: draft.seen, source }, ...this.implied(cell, value)];
    const proceed = (reason?: string) => {
      drafts.set(recorder.id, cell.path, { ...draft, entered: { changes, reason } });
      void this.save(cell, draft.text, changes, reason);
      moveOn();
    };
    if (draft.entered) proceed(draft.entered.reason);
    else this.withReason(changes, proceed);
  }

  /** What a model code says about the set-up cells that are still empty. */
  private implied({ path }: Cell, value: string): Change[] {
    const values = path === MODEL ? [...prefill(this.recorder.layout.prefills, value)] : [];
    return values.flatMap(([path, value]) => (this.recorder.filled(path) ? [] : [{ path, value, seen: [] }]));
  }

  private async save(cell: Cell, text: string, changes: Change[], reason?: string): Promise<void> {
    const { recorder, cursor } = this;
    const landed = () => {
      const others = [...this.saving.value].filter(([path, other]) => path !== cell.path || other !== text);
      this.saving.value = new Map(others);
    };
    this.saving.value = new Map(this.saving.value).set(cell.path, text);
    this.saved.value = null;
    try {
      await this.write(changes, reason);
    } catch (error) {
      navigator.vibrate?.([200, 100, 200]);
      return batch(() => {
        landed();
        recorder.fail(cell.path, error);
      });
    }
    batch(() => {
      landed();
      if (this.typed(cell) === text) recorder.draft(cell.path, undefined);
      this.saved.value = cell;
      if (cell.field.kind === "check" && changes[0]?.value !== "pass") {
        this.opened.value = { kind: "cell", cell };
      }
      // The answer may have hidden or filled the cell that the cursor went on to.
      const here = cursor.cell.value;
      const decisive = cell.field.kind === "choice" || changes.length > 1;
      if (decisive && here && !cursor.onGap() && !this.typed(here)) cursor.put(cursor.nextGap(cell));
    });
  }

  refuse = (cause: unknown): void => {
    navigator.vibrate?.(200);
    this.refusal.value = cause;
  };

  /** Asks why, if the changes strike out more than a slip of a moment ago. */
  withReason(changes: readonly Change[], proceed: (reason?: string) => void): void {
    if (!changes.some((change) => this.recorder.needsReason(change))) return proceed();
    const answer = (reason: string) =>
      batch(() => {
        this.question.value = null;
        proceed(reason);
      });
    this.question.value = { changes, answer };
  }

  /** Writes as one step of the undo list. */
  async write(changes: readonly Change[], reason?: string): Promise<void> {
    const cells = changes.map(({ path }) => this.recorder.cell(path));
    await this.recorder.write(changes, reason);
    const before = changes.map(({ path }, at) => ({ path, value: cells[at]?.value ?? null }));
    const { id } = this.recorder;
    const written = changes.flatMap(({ path, value }) => (value && this.cellAt(path)) || []);
    const clocks = written
      .flatMap((cell) => [cell.path, clockPath(cell)])
      .filter((path) => timings.get(id, path));
    for (const path of clocks) shelve(id, path);
    // A conflict cannot be put back: it is settled again by a correction.
    if (!cells.some((cell) => cell?.conflict))
      this.steps.value = [...this.steps.value, { before, after: changes, clocks }];
  }

  /** Changes cells without typing, such as to clear them or to paste. */
  change(asked: readonly Change[], given?: string): void {
    const changes = asked.map((each) => this.recorder.seeing(each));
    const proceed = (reason?: string) =>
      this.write(changes, reason).then(() => this.settled(changes), this.refuse);
    if (given) void proceed(given);
    else this.withReason(changes, (reason) => void proceed(reason));
  }

  /** Clears a set of readings for one reason, which is always asked, and goes to the first of them. */
  measureAgain(paths: readonly string[]): void {
    const cells = this.cursor.walk.value.cells.filter(
      ({ path }) => paths.includes(path) && this.recorder.filled(path),
    );
    const changes = cells.map(({ path }) => this.recorder.seeing({ path, value: null }));
    const answer = (why: string) => {
      this.question.value = null;
      for (const { index } of cells) if (index.length) this.cursor.extend(index);
      this.change(changes, t(`重新测量：${why}`, `Measured again: ${why}`));
    };
    this.close();
    this.question.value = { changes, answer, again: true };
  }

  confirm({ path, value }: Slip): void {
    this.write([{ path: path + SURE, value }]).catch(this.refuse);
  }

  private settled(changes: readonly Change[]): void {
    const first = this.cellAt(changes[0]?.path ?? "");
    const cleared = changes[0]?.value === null;
    this.saved.value = cleared ? null : first;
    if (cleared && first) this.go(first);
    const here = this.cursor.cell.value;
    const passed =
      here &&
      (changes.some(({ path }) => path === here.path) || this.cursor.waived.value.includes(here.field.key));
    if (!cleared && passed) this.go(this.cursor.nextGap(here));
  }

  /** Drops what is being typed, or else takes the last step back. The op that did it stays in the history. */
  async undo(): Promise<void> {
    const here = this.cursor.cell.value;
    if (here && this.typed(here) !== undefined) return this.type(undefined);
    await this.recorder.idle();
    const step = this.steps.value[this.steps.value.length - 1];
    if (!step) return;
    this.steps.value = this.steps.value.slice(0, -1);
    const standing = step.before.filter(({ path }, at) => {
      const cell = this.recorder.cell(path);
      return cell?.value === step.after[at]?.value && !cell?.conflict;
    });
    try {
      if (standing.length) await this.recorder.write(standing, t("撤销", "Undone"));
    } catch (error) {
      this.steps.value = [...this.steps.value, step];
      return this.refuse(error);
    }
    this.saved.value = null;
    for (const path of step.clocks) unshelve(this.recorder.id, path);
    this.go(this.cellAt(step.before[0]!.path) ?? here);
  }
}

function valueOf({ field }: Cell, text: string): string | Unreadable {
  const figure = field.kind === "number" ? fromScale(text) : text;
  return typeof figure === "string" ? usable(field, figure) : figure;
}
