/** One sync at a time: everybody's readings, then photos, until none is left. */
import { computed, signal, type ReadonlySignal } from "@preact/signals";
import { keep, type Database } from "../database/database.ts";
import { StoreError } from "../database/error.ts";
import type { People } from "../database/people.ts";
import { markOnServer, storedPhoto } from "../database/photos.ts";
import { carry } from "../database/recording.ts";
import type { Person, Problem, SyncStatus } from "../database/types.ts";
import { pass, work, type Round } from "./pass.ts";
import { Refused, strangeAnswer, type Server } from "./server.ts";

/** Only a sync that a person asked for tries a refused token or photo again at once. */
type Occasion = "asked" | "routine";

interface Parts {
  database: Database;
  people: People;
  server: Server;
  now(): string;
  pageSize: number;
}

/** Routine syncs that pass before a refused photo is offered again. */
const PHOTO_REST = 30;
/** Beyond this, the trials are changing as fast as they are read, and the next sync carries on. */
const MOST_PASSES = 20;

const EXPIRED: Problem = {
  code: "expired",
  text: {
    zh: "登录已失效，请重新登录。记录都还在本机。",
    en: "Sign in again to sync. The device keeps every reading.",
  },
};

export class Engine {
  readonly status: ReadonlySignal<SyncStatus>;
  private readonly parts: Parts;
  private readonly running = signal(false);
  private readonly progress = signal<SyncStatus["progress"]>(null);
  private readonly error = signal<Problem | null>(null);
  private readonly refusedPhotos = new Map<string, { problem: Problem; rest: number }>();
  private queue: Promise<boolean> = Promise.resolve(true);
  private waiting: { occasion: Occasion } | null = null;

  constructor(parts: Parts) {
    this.parts = parts;
    const { mirror } = parts.database;
    this.status = computed(() => {
      const backlog = mirror.carried.value.flatMap((trial) => Object.entries(trial.backlog));
      const able = parts.people.all.value.filter((person) => !person.expired).map((person) => person.name);
      const unsynced = backlog.reduce((sum, [, count]) => sum + count, 0);
      const unsyncedPhotos = mirror.carried.value.reduce((sum, trial) => sum + trial.photos.length, 0);
      return {
        unsynced,
        unsyncedPhotos,
        waitingFor: [...new Set(backlog.map(([name]) => name))].filter(
          (name) => name && !able.includes(name),
        ),
        rejected: mirror.rejected.value,
        running: this.running.value,
        progress: this.progress.value,
        lastSync: mirror.kept<string>("lastSync").value ?? null,
        error: this.error.value,
      };
    });
  }

  /** The sync that answers starts after this call, so it covers all that was committed before. */
  sync(occasion: Occasion): Promise<boolean> {
    if (!this.waiting) {
      const turn = (this.waiting = { occasion });
      this.queue = this.queue.then(() => {
        this.waiting = null;
        return this.run(turn.occasion);
      });
    } else if (occasion === "asked") this.waiting.occasion = occasion;
    return this.queue;
  }

  private async run(occasion: Occasion): Promise<boolean> {
    this.running.value = true;
    let problem: Problem | null;
    try {
      problem = await this.drain(occasion);
    } catch (error) {
      problem = error instanceof StoreError ? error : strangeAnswer();
    }
    this.error.value = problem && { code: problem.code, text: problem.text };
    this.progress.value = null;
    this.running.value = false;
    return problem === null && this.parts.people.all.peek().length > 0;
  }

  private async drain(occasion: Occasion): Promise<Problem | null> {
    const { database, people } = this.parts;
    await database.refresh();
    const round: Round = { ...this.parts, refused: new Map(), moved: this.meter() };
    for (const [digest, photo] of this.refusedPhotos) {
      if (occasion === "asked" || --photo.rest <= 0) this.refusedPhotos.delete(digest);
    }
    if (!people.all.peek().length) return null;
    for (const person of people.all.peek()) {
      if (!person.expired || occasion === "asked") await this.passAs(round, person);
    }
    let settled: boolean;
    do {
      settled = await this.catchUp(round);
    } while (await this.sendPhoto(round));

    const [problem] = [
      ...round.refused.values(),
      ...[...this.refusedPhotos.values()].map((each) => each.problem),
    ];
    if (people.all.peek().some((person) => person.expired)) return EXPIRED;
    if (settled && !problem) await database.commit(() => [keep("lastSync", round.now())]);
    return problem ?? null;
  }

  /** Counts what has moved against what was waiting here, and what the server says is still to come. */
  private meter(): Round["moved"] {
    const { unsynced, unsyncedPhotos } = this.status.peek();
    const left = new Map<string, number>();
    let [allSent, allPulled] = [0, 0];
    return (trial, sent, pulled, toPull) => {
      [allSent, allPulled] = [allSent + sent, allPulled + pulled];
      const toCome = [...left.set(trial, toPull).values()].reduce((sum, each) => sum + each);
      const total = Math.max(allSent, unsynced + unsyncedPhotos) + allPulled + toCome;
      if (sent || pulled) this.progress.value = { done: allSent + allPulled, total };
    };
  }

  private able(): Person[] {
    return this.parts.people.all.peek().filter((person) => !person.expired);
  }

  private async catchUp(round: Round): Promise<boolean> {
    for (let passes = 0; passes < MOST_PASSES; passes++) {
      await this.adoptOrphans(round);
      const busy = (person: Person) =>
        Object.values(work(round.database.mirror, person.name, round.refused)).some(
          (trials) => trials.length,
        );
      if (!this.able().some(busy)) return true;
      for (const person of this.able()) if (busy(person)) await this.passAs(round, person);
    }
    return false;
  }

  private async passAs(round: Round, person: Person): Promise<void> {
    try {
      await pass(round, person);
      await round.database.refresh();
      if (person.expired) await this.parts.people.mark(person.token, false);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      if (error.status === 413 && round.pageSize > 1) {
        round.pageSize = this.parts.pageSize = Math.ceil(round.pageSize / 2);
      } else if (error.code === "bad_token") await this.parts.people.mark(person.token, true);
      else throw error;
    }
  }

  /** Trials whose people have all left this device are kept up to date by somebody who is still here. */
  private async adoptOrphans({ database, now }: Round): Promise<void> {
    const names = this.able().map((person) => person.name);
    const orphans = database.mirror.carried
      .peek()
      .filter(({ members }) => !members.some((m) => names.includes(m)));
    if (!names.length || !orphans.length) return;
    await database.commit(() => orphans.flatMap(({ id, standard }) => carry(id, standard, names[0]!, now())));
  }

  /** One at a time, so that readings taken meanwhile go first. False if there is none to send. */
  private async sendPhoto(round: Round): Promise<boolean> {
    const { database, server } = round;
    const [person] = this.able();
    for (const { id, stamp, photos } of database.mirror.carried.peek()) {
      const digest = photos.find((each) => !this.refusedPhotos.has(each));
      if (!person || !digest || stamp === null || round.refused.has(id)) continue;
      try {
        await server.upload(person, id, digest, (await storedPhoto(database, digest))!);
      } catch (error) {
        if (!(error instanceof Refused && [413, 422].includes(error.status))) throw error;
        const text = { zh: `照片未能上传：${error.text.zh}`, en: `A photo was not sent: ${error.text.en}` };
        this.refusedPhotos.set(digest, { problem: { code: "photo_refused", text }, rest: PHOTO_REST });
        return true;
      }
      await database.commit(() => markOnServer(id, digest));
      round.moved(id, 1, 0, 0);
      return true;
    }
    return false;
  }
}
