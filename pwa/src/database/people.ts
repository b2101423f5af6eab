/**
 * Who is signed in on this device. The list is kept twice, and the higher revision counts: the vault
 * (localStorage) is there at once and outlives a cleared database, but may lose its last seconds in a kill.
 */
import { computed, signal, type ReadonlySignal } from "@preact/signals";
import { keep, keepNames, type Database } from "./database.ts";
import type { Person } from "./types.ts";

export interface Vault {
  read(): string | null;
  write(json: string): void;
}

interface Roster {
  revision: number;
  current: string | null;
  people: readonly Person[];
}

const NOBODY: Roster = { revision: 0, current: null, people: [] };

export class People {
  readonly all: ReadonlySignal<readonly Person[]>;
  readonly current: ReadonlySignal<Person | null>;
  private readonly roster: ReadonlySignal<Roster>;
  private readonly inVault = signal(NOBODY);
  private readonly vault: Vault;
  private readonly database: Database;

  constructor(vault: Vault, database: Database) {
    this.vault = vault;
    this.database = database;
    this.roster = computed(() => {
      const stored = database.mirror.kept<Roster>("people").value;
      return stored && stored.revision > this.inVault.value.revision ? stored : this.inVault.value;
    });
    this.all = computed(() => this.roster.value.people);
    this.current = computed(
      () => this.all.value.find(({ name }) => name === this.roster.value.current) ?? null,
    );
    this.reload();
  }

  reload(): void {
    try {
      const roster = JSON.parse(this.vault.read() ?? "null") as Roster | null;
      if (Array.isArray(roster?.people) && roster.revision > this.inVault.peek().revision) {
        this.inVault.value = roster;
      }
    } catch {
      // A vault that is blocked or damaged leaves the database's copy.
    }
  }

  nameOf(name: string): string {
    const names = this.database.mirror.kept<Record<string, unknown>>("names").value;
    const known = this.all.value.find((person) => person.name === name)?.displayName ?? names?.[name];
    return typeof known === "string" ? known : name;
  }

  signIn(person: Person): Promise<void> {
    return this.change(({ people }) => ({
      current: person.name,
      people: [...people.filter(({ name }) => name !== person.name), { ...person, expired: false }],
    }));
  }

  switchTo(name: string): Promise<void> {
    return this.change(({ people }) => (people.some((each) => each.name === name) ? { current: name } : {}));
  }

  /** Nobody becomes the current person by default: readings would go under a colleague's name. */
  signOut(name: string): Promise<void> {
    return this.change(({ current, people }) => ({
      current: current === name ? null : current,
      people: people.filter((person) => person.name !== name),
    }));
  }

  /** By token, so that a late refusal of an old one does not mark a new sign-in. */
  mark(token: string, expired: boolean): Promise<void> {
    return this.change(({ people }) => ({
      people: people.map((person) => (person.token === token ? { ...person, expired } : person)),
    }));
  }

  private async change(edit: (roster: Roster) => Partial<Roster>): Promise<void> {
    this.reload();
    const old = this.roster.peek();
    const roster = (this.inVault.value = { ...old, ...edit(old), revision: old.revision + 1 });
    const names = Object.fromEntries(roster.people.map((person) => [person.name, person.displayName]));
    const copies = await Promise.allSettled([
      (async () => this.vault.write(JSON.stringify(roster)))(),
      this.database.commit(() => [keep("people", roster), keepNames(names)]),
    ]);
    if (copies[0].status === "rejected" && copies[1].status === "rejected") throw copies[1].reason;
  }
}
