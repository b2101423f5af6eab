import type { Text } from "../i18n.ts";
import type { Problem } from "./types.ts";

/** Why the store or a sync could not do something, with a stable code and words for the tester. */
export class StoreError extends Error implements Problem {
  readonly code: string;
  readonly text: Text;

  constructor(code: string, zh: string, en: string) {
    super(en);
    this.code = code;
    this.text = { zh, en };
  }
}
