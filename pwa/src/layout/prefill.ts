/** What a model code says about the set-up: the twin of prefill.py. tests/vectors/prefill.json binds both. */
import type { Prefill } from "./types.ts";

export const MODEL = "setup/model";
const LONGEST_CODE = 100;

export function prefill(rules: readonly Prefill[], model: string): Map<string, string> {
  const code = model
    .slice(0, LONGEST_CODE)
    .normalize("NFKC")
    .toUpperCase()
    .replace(/\s/g, "")
    .replace(/[\u2010-\u2015\u2212]+/g, "-");
  const values = new Map<string, string>();
  for (const { pattern, path, value } of rules) {
    const match = !values.has(path) && new RegExp(pattern).exec(code);
    if (match) values.set(path, value.replaceAll("$1", match[1] ?? ""));
  }
  return values;
}
