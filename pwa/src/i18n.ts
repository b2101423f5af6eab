/** Words stand beside the code that shows them. Call these while rendering, and a switch redraws them. */
import { kept } from "./kept.ts";

export interface Text {
  zh: string;
  en: string;
}

export const language = kept<keyof Text>("language", "zh");

export function t(zh: string, en: string): string {
  return language.value === "en" ? en : zh;
}

export function say(text: Text): string {
  return t(text.zh, text.en);
}

/** `2026-05-01 14:03` on this device's clock, which reads the same in both languages. */
export function dateTime(moment: string | number | Date): string {
  const date = new Date(moment);
  if (Number.isNaN(date.getTime())) return String(moment);
  const two = (part: number) => String(part).padStart(2, "0");
  const day = `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
  return `${day} ${two(date.getHours())}:${two(date.getMinutes())}`;
}

export function byteSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

/** The cause of anything thrown: the `text` of the server's and the store's errors, or else its message. */
export function explain(error: unknown): string {
  const text = (error as { text?: Partial<Text> } | null)?.text;
  if (text?.zh && text.en) return t(text.zh, text.en);
  const message = error instanceof Error ? error.message : String(error);
  return t(`出错了：${message}`, `Something went wrong: ${message}`);
}
