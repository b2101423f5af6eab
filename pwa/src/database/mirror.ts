/** What the database holds, as signals. It learns only from committed transactions. */
import { batch, computed, signal, type Signal } from "@preact/signals";
import { conflictsOf, merge, readingsOf } from "./merge.ts";
import { parsed, sql, type Row, type Statement } from "./port.ts";
import { HEADING, IN_HEADING } from "./schema.ts";
import type { Cell, Op, Rejected, Trial, TrialSummary } from "./types.ts";

export interface Carried {
  key: number;
  id: string;
  standard: string;
  cursor: string | null;
  stamp: number | null;
  open: number;
  board: string | null;
  touchedAt: string;
  members: string[];
  /** Pending ops by who must send them; "" is anybody. */
  backlog: Record<string, number>;
  /** Photos that the server lacks. */
  photos: string[];
}

type Cells = ReadonlyMap<string, Cell>;
type Refusal = Rejected & { redone?: true };
type KeyedOp = Op & { trial: number };

const OP = `json_object('trial', trial, 'id', ops.id, 'path', path, 'value', value, 'replaces', json(replaces),
  'at', at, 'reason', reason, 'author', author)`;
const opsWhere = (source: string) => `SELECT json_group_array(${OP})
  FROM (SELECT trial, id, path, value, replaces, at, reason, author
    FROM ${source} AND rejection IS NULL ORDER BY seq) AS ops`;

const INSTANCE = "(SELECT tag FROM kept WHERE name = 'instance')";
const MARKS = `SELECT ${INSTANCE}, (SELECT coalesce(max(seq), 0) FROM ops), (SELECT coalesce(max(revision), 0) FROM trials)`;
const KEPT = `SELECT name, tag, json FROM kept
  WHERE NOT EXISTS (SELECT 1 FROM json_each(?) WHERE key = name AND value = tag)`;
const CHANGED_TRIALS = `SELECT json_group_array(json_object('key', key, 'id', id, 'standard', standard, 'cursor', cursor,
  'stamp', stamp, 'open', open, 'board', board, 'touchedAt', touched_at,
  'members', (SELECT json_group_array(person) FROM members WHERE trial = key),
  'backlog', (SELECT json_group_object(sender, ops) FROM backlog WHERE trial = key),
  'photos', (SELECT json_group_array(sha256) FROM trial_photos WHERE trial = key AND synced = 0)))
  FROM trials
  WHERE ${INSTANCE} <> ? OR revision > ? OR key IN (SELECT trial FROM ops NOT INDEXED WHERE seq > ?)`;
const REJECTED = `SELECT json_group_array(json_set(rejection, '$.trial', trials.id, '$.op', ${OP}))
  FROM ops INDEXED BY ops_rejected JOIN trials ON key = trial WHERE rejection IS NOT NULL`;
const AMONG = "trial IN (SELECT key FROM trials WHERE id IN (SELECT value FROM json_each(?)))";
const OPS_OF = opsWhere(`ops WHERE ${AMONG}`);
const HEADING_OPS = opsWhere(`ops INDEXED BY ops_heading WHERE ${IN_HEADING}`);
const NEW_OPS = opsWhere(`ops NOT INDEXED WHERE seq > ? AND (${AMONG} OR ${IN_HEADING})`);

const NO_CELLS: Cells = new Map();

function summaryOf(trial: Carried, cells: Cells): TrialSummary {
  const { id, standard, open, board, touchedAt, backlog, photos } = trial;
  const heading = HEADING.flatMap((path) => {
    const value = cells.get(path)?.value;
    return value ? [[path, value] as const] : [];
  });
  return {
    id,
    standard,
    touchedAt,
    unsynced: Object.values(backlog).reduce((sum, count) => sum + count, photos.length),
    open: open === 1,
    heading: new Map(heading),
    board: JSON.parse(board ?? "null"),
  };
}

const asText = (summary: TrialSummary) => JSON.stringify([summary, [...summary.heading]]);

export class Mirror {
  /** Random for each database: it changes if the browser clears the data while the app is running. */
  instance = "";
  readonly carried = signal<readonly Carried[]>([]);
  readonly summaries = signal<readonly TrialSummary[]>([]);
  readonly rejected = signal<readonly Rejected[]>([]);
  /** Set while the signals need more than the newest ops to be right. */
  stale = true;

  private seq = 0;
  private revision = 0;
  private refusals = 0;
  private readonly tags: Record<string, string> = {};
  private readonly values = new Map<string, Signal<unknown>>();
  private readonly handles = new Map<string, Trial>();
  /** Trials whose cells are wanted, those of them that the last queries asked for, and those answered. */
  private readonly watched = new Set<string>();
  private asked: string[] = [];
  private answered = new Set<string>();
  /** All cells of the watched trials, and the heading's cells of the others. */
  private readonly cells = new Map<string, Signal<Cells>>();
  private readonly shown = new Map<string, { trial: Carried; cells: Cells; summary: TrialSummary }>();

  kept<T>(name: string): Signal<T | undefined> {
    if (!this.values.has(name)) this.values.set(name, signal(undefined));
    return this.values.get(name) as Signal<T | undefined>;
  }

  tag(name: string): string | null {
    return this.tags[name] ?? null;
  }

  private cellsOf(id: string): Signal<Cells> {
    if (!this.cells.has(id)) this.cells.set(id, signal(NO_CELLS));
    return this.cells.get(id)!;
  }

  /** From the next transaction on, the mirror holds all the trial's cells. */
  watch(id: string): void {
    this.watched.add(id);
  }

  /** Null unless the trial is carried, and has been watched for a transaction. */
  trial(id: string): Trial | null {
    const first = this.shown.get(id)?.summary;
    if (first && this.answered.has(id) && !this.handles.has(id)) {
      const cells = this.cellsOf(id);
      this.handles.set(id, {
        id,
        standard: first.standard,
        summary: computed(() => this.summaries.value.find((each) => each.id === id) ?? first),
        cells,
        readings: computed(() => readingsOf(cells.value)),
        conflicts: computed(() => conflictsOf(cells.value)),
      });
    }
    return this.handles.get(id) ?? null;
  }

  /** To end a transaction with. They ask for what has changed, in any tab, and `absorb` takes their rows. */
  queries(): Statement[] {
    this.asked = [...this.watched];
    return [
      sql(MARKS),
      sql(KEPT, JSON.stringify(this.tags)),
      sql(CHANGED_TRIALS, this.instance, this.revision, this.seq),
      sql(REJECTED),
      this.stale ? sql(HEADING_OPS) : sql(NEW_OPS, this.seq, JSON.stringify([...this.answered])),
      sql(OPS_OF, JSON.stringify(this.asked.filter((id) => this.stale || !this.answered.has(id)))),
    ];
  }

  absorb([marks, kept, trials, rejections, newest, unread]: Row[][]): void {
    const [instance, seq, revision] = marks![0] as [string, number, number];
    const others = instance === this.instance ? this.carried.peek() : [];
    const carried = [...new Map([...others, ...parsed<Carried[]>(trials)].map((t) => [t.key, t])).values()];
    const refusals = parsed<Refusal[]>(rejections);
    const rejected = refusals.filter(({ redone }) => !redone);
    const whole = this.stale;
    // A rejected op leaves its cell, and a cleared database takes everything with it.
    this.stale = !whole && (instance !== this.instance || refusals.length !== this.refusals);
    if (instance !== this.instance && this.instance) for (const name in this.tags) delete this.tags[name];
    [this.instance, this.seq, this.revision, this.refusals] = [instance, seq, revision, refusals.length];
    batch(() => {
      for (const [name, tag, json] of kept as [string, string, string][]) {
        this.tags[name] = tag;
        this.kept(name).value = JSON.parse(json);
      }
      if (this.stale || rejected.length !== this.rejected.peek().length) this.rejected.value = rejected;
      if (whole) for (const cells of this.cells.values()) cells.value = NO_CELLS;
      this.addOps(carried, [...parsed<KeyedOp[]>(newest), ...parsed<KeyedOp[]>(unread)]);
      this.answered = new Set(this.asked);
      this.carried.value = carried;
      this.summarise(carried);
    });
  }

  private addOps(carried: Carried[], ops: KeyedOp[]): void {
    const byTrial = new Map(carried.map((trial) => [trial.key, [] as Op[]]));
    for (const { trial, ...op } of ops) byTrial.get(trial)!.push(op);
    for (const { id, key } of carried) {
      const [cells, added] = [this.cellsOf(id), byTrial.get(key)!];
      if (added.length) cells.value = merge(cells.peek(), added);
    }
  }

  private summarise(carried: Carried[]): void {
    const summaries = carried.map((trial) => {
      const [cells, last] = [this.cellsOf(trial.id).peek(), this.shown.get(trial.id)];
      if (last?.trial === trial && last.cells === cells) return last.summary;
      const fresh = summaryOf(trial, cells);
      const summary = last && asText(last.summary) === asText(fresh) ? last.summary : fresh;
      this.shown.set(trial.id, { trial, cells, summary });
      return summary;
    });
    summaries.sort((a, b) => (a.touchedAt < b.touchedAt ? 1 : a.touchedAt > b.touchedAt ? -1 : 0));
    const before = this.summaries.peek();
    if (summaries.length !== before.length || summaries.some((each, index) => each !== before[index])) {
      this.summaries.value = summaries;
    }
  }
}
