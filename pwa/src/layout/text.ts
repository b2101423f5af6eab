/** Words in both languages, for code that does not know which one is shown. */
import type { Text } from "./types.ts";

export const both = (zh: string, en: string): Text => ({ zh, en });

export const same = (text: string): Text => ({ zh: text, en: text });

export function join(parts: readonly Text[], zh = " · ", en = zh): Text {
  return both(parts.map((part) => part.zh).join(zh), parts.map((part) => part.en).join(en));
}
