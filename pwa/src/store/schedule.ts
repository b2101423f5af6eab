/** When the app syncs by itself. `navigator.onLine` is not asked: Wi-Fi can be up while the server is not. */
import type { DeviceStore } from "./store.ts";

const AFTER_CHANGE_MS = 500;
const FIRST_RETRY_MS = 1000;
const VISIBLE_MS = 10_000;
const HIDDEN_MS = 60_000;

/** Starts syncing, and gives the function to call when there is something new to send. */
export function keepSyncing(store: DeviceStore): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let due = Infinity;
  let failures = 0;

  function within(delay: number): void {
    if (performance.now() + delay >= due) return;
    clearTimeout(timer);
    due = performance.now() + delay;
    timer = setTimeout(run, delay);
  }

  async function run(): Promise<void> {
    due = Infinity;
    failures = (await store.syncQuietly()) ? 0 : failures + 1;
    const usual = document.hidden ? HIDDEN_MS : VISIBLE_MS;
    within(failures ? Math.min(usual, FIRST_RETRY_MS * 2 ** (failures - 1)) : usual);
  }

  function afresh(): void {
    failures = 0;
    within(0);
  }

  addEventListener("online", afresh);
  document.addEventListener("visibilitychange", afresh);
  within(0);
  // In a field with no signal, a tap is no reason to try again.
  return () => within(store.status.peek().error?.code === "offline" ? VISIBLE_MS / 2 : AFTER_CHANGE_MS);
}
