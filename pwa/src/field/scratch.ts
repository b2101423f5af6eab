/**
 * What a tester has in hand that is not a reading yet. It is written at once, with each key press, so that a
 * reload or the camera taking the page's memory costs nothing. The 1 in each name is its format's version.
 */
import { kept } from "../kept.ts";

export interface Change {
  path: string;
  value: string | null;
  /** The ids of the ops that its author could see there. By default, those that are live. */
  seen?: readonly string[];
  /** Set if an instrument sent the value: which, and what it sent. */
  source?: string;
}

export interface Draft {
  text: string;
  /** The ids of the cell's live ops when typing began. */
  seen: string[];
  author: string;
  /** When it was last typed in. */
  at: number;
  /** Set once the tester has entered it. From then on only its commit is outstanding. */
  entered?: { changes: readonly Change[]; reason?: string };
}

export class ByCell<T> {
  readonly all;

  constructor(name: string) {
    this.all = kept<Record<string, T>>(`field.${name}.1`, {});
  }

  get(trial: string, path: string): T | undefined {
    return this.all.value[`${trial}/${path}`];
  }

  set(trial: string, path: string, value: T | undefined): void {
    const { [`${trial}/${path}`]: old, ...rest } = this.all.peek();
    if (value !== old) this.all.value = value === undefined ? rest : { ...rest, [`${trial}/${path}`]: value };
  }

  paths(trial: string): string[] {
    const keys = Object.keys(this.all.value).filter((key) => key.startsWith(`${trial}/`));
    return keys.map((key) => key.slice(trial.length + 1));
  }
}

export const drafts = new ByCell<Draft>("drafts");
/** The odd values that a tester confirmed under 0.2.0, before confirmations were ops. */
export const confirmed = new ByCell<string>("confirmed");
/** The path at which the cursor last stood, by trial. */
export const places = kept<Record<string, string>>("field.places.1", {});
export const speaking = kept("field.speaking", false);
export const leftHanded = kept("field.left-handed", false);
