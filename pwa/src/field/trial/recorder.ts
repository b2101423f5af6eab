/** One trial as the field screens see it, and the one way in which they write to it. */
import { computed, signal } from "@preact/signals";
import { t } from "../../i18n.ts";
import { SURE } from "../../layout/cells.ts";
import { TrialRecord, type Sheet } from "../../layout/record.ts";
import type { Layout } from "../../layout/types.ts";
import { queue } from "../../queue.ts";
import { store, type Op, type Trial } from "../../store/index.ts";
import { shelve } from "../clock/timings.ts";
import { confirmed, drafts, type Change } from "../scratch.ts";
import { steady } from "../steady.ts";
import { concerns, type Concern } from "./concerns.ts";

/** One's own reading may be mended for this long without a question. */
const AT_ONCE_MS = 120_000;

/** The raw record finds a reading that an instrument sent by this mark, so it is the same in both languages. */
const FROM_INSTRUMENT = "仪器直读：";

function withSource(reason: string | undefined, source: string | undefined): string | undefined {
  return source ? (reason ? `${reason}；` : "") + FROM_INSTRUMENT + source : reason;
}

export class Recorder {
  readonly id: string;
  readonly trial: Trial;
  readonly layout: Layout;
  readonly record;
  /** The paths with typed text that is not stored. It changes only when that set does. */
  readonly drafted;
  /** Why the last write of a path's draft failed. */
  readonly failures = signal<ReadonlyMap<string, unknown>>(new Map());
  private readonly own = new Set<string>();
  private readonly inOrder = queue();

  constructor(trial: Trial, layout: Layout) {
    this.id = trial.id;
    this.trial = trial;
    this.layout = layout;
    this.record = computed(() => new TrialRecord(layout, trial.readings.value, trial.conflicts.value));
    this.drafted = steady(() => drafts.paths(trial.id));
  }

  /** A kill or a reload can come between the entry of a reading and its commit, or the removal of its draft. */
  async recover(): Promise<void> {
    for (const path of drafts.paths(this.id)) {
      const { author, seen, at, entered } = drafts.get(this.id, path)!;
      if (!entered) continue;
      const later = (op: Op) => op.author === author && !seen.includes(op.id) && Date.parse(op.at) >= at;
      try {
        if (!this.cell(path)?.history.some((op) => later(op) && op.value === entered.changes[0]?.value)) {
          if (author !== store.current.value?.name) continue;
          await this.write(entered.changes, entered.reason);
        }
        this.draft(path, undefined);
        shelve(this.id, path);
      } catch (error) {
        this.fail(path, error);
      }
    }
  }

  fail(path: string, error: unknown): void {
    this.failures.value = new Map(this.failures.value).set(path, error);
  }

  cell(path: string) {
    return this.trial.cells.value.get(path);
  }

  /** Whether the cell holds a value or a conflict. */
  filled(path: string): boolean {
    const cell = this.cell(path);
    return !!cell && (cell.conflict || cell.value !== null);
  }

  concerns(sheet: Sheet): Concern[] {
    const record = this.record.value;
    const get = (path: string) => record.readings.get(path + SURE) ?? confirmed.get(this.id, path);
    return concerns(record, sheet, { get });
  }

  draft(path: string, text: string | undefined): void {
    const seen = drafts.get(this.id, path)?.seen ?? this.cell(path)?.live.map((op) => op.id) ?? [];
    const author = store.current.value?.name ?? "";
    drafts.set(this.id, path, text === undefined ? undefined : { text, seen, author, at: Date.now() });
    if (this.failures.value.has(path)) {
      this.failures.value = new Map([...this.failures.value].filter(([other]) => other !== path));
    }
  }

  /** The change, as made by somebody who sees the cell as it is now. */
  seeing(change: Change): Change {
    return { seen: this.cell(change.path)?.live.map((op) => op.id) ?? [], ...change };
  }

  /** A colleague's op that arrived during the typing is not among these, and so shows as a conflict. */
  private replaced({ path, seen }: Change): readonly Op[] {
    const cell = this.cell(path);
    if (!cell || !seen) return cell?.live ?? [];
    return cell.history.filter(
      (op) => seen.includes(op.id) || (this.own.has(op.id) && cell.live.includes(op)),
    );
  }

  /** The values that a change would strike out. */
  struck(change: Change): Op[] {
    return this.replaced(change).filter((op) => op.value !== null && op.value !== change.value);
  }

  needsReason(change: Change): boolean {
    const recent = (op: Op) => Math.abs(Date.now() - Date.parse(op.at)) < AT_ONCE_MS;
    return this.struck(change).some((op) => op.author !== store.current.value?.name || !recent(op));
  }

  /** Resolves after the commit. Writes wait for each other, so that each knows the op that it follows. */
  write(changes: readonly Change[], reason = t("当场更正", "Mended at once")): Promise<void> {
    return this.inOrder(async () => {
      const edits = changes.map((change) => ({
        path: change.path,
        value: change.value,
        seen: this.replaced(change),
        reason: withSource(this.struck(change).length ? reason : undefined, change.source),
      }));
      const known = new Set(changes.flatMap(({ path }) => this.cell(path)?.live.map((op) => op.id) ?? []));
      await store.write(this.id, edits);
      for (const { path, value } of changes) {
        const fresh = this.cell(path)?.live.filter((op) => op.value === value && !known.has(op.id));
        for (const op of fresh ?? []) this.own.add(op.id);
      }
    });
  }

  /** Resolves once the writes asked for so far have ended, and those who asked have heard. */
  async idle(): Promise<void> {
    await this.inOrder(async () => undefined);
    await new Promise((resolve) => setTimeout(resolve));
  }
}
