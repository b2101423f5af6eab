/**
 * Whether what the app stores will outlive the browser. No browser admits to private mode, where everything works
 * until the last window closes. But a session cookie ends then too, in any mode: so a mark in localStorage that is
 * found without its cookie has come through a restart.
 */
import { computed } from "@preact/signals";
import { kept } from "../kept.ts";
import { onHomeScreen } from "./platform.ts";

const COOKIE = "tianjian-browser-open=1";
const hasCookie = () => document.cookie.split("; ").includes(COOKIE);

const storage = kept<"unmarked" | "marked" | "lasts">("storage", "unmarked");

export const storageLasts = computed(() => storage.value === "lasts");

export function watchStorage(): void {
  if (storageLasts.peek()) return;
  const restarted = storage.peek() === "marked" && !hasCookie();
  document.cookie = `${COOKIE}; SameSite=Strict`;
  // Private mode installs nothing. Where cookies are refused, a missing one proves nothing.
  if (onHomeScreen()) storage.value = "lasts";
  else if (hasCookie()) storage.value = restarted ? "lasts" : "marked";
}
