/** The device's store: the one way in which screens read and record. Importing it starts it. */
import { computed } from "@preact/signals";
import { workerPort } from "../database/worker-port.ts";
import { keepSyncing } from "./schedule.ts";
import { createStore } from "./store.ts";
import type { Problem, Store } from "./types.ts";

export { StoreError } from "../database/error.ts";
export { merge } from "../database/merge.ts";
export type * from "./types.ts";

const VAULT = "tianjian.people";
const tabs = new BroadcastChannel("tianjian.store");

const APART: Problem = {
  code: "two_databases",
  text: {
    zh: "本机另有一份记录还没有并入，其中的读数没有计入待同步，也还不能同步。请关闭田检的其他窗口，联网后重新载入。不要清除浏览器数据。",
    en: "This device holds a second set of records, which is neither counted nor synced yet. Close Tianjian's other windows, go online and reload. Do not clear the browser's data.",
  },
};

const port = workerPort();
const device = createStore({
  port,
  vault: { read: () => localStorage.getItem(VAULT), write: (json) => localStorage.setItem(VAULT, json) },
  origin: location.origin,
  fetch: (url, init) => fetch(url, init),
  now: () => new Date(),
  changed: () => tabs.postMessage(null),
  wanted: () => syncSoon(),
  pageSize: 2500,
});
const syncSoon = keepSyncing(device);

// Whoever awaits `ready` shows why it failed, and the next transaction tries again.
device.ready.catch(() => undefined);
const refresh = () => void device.refresh().catch(() => undefined);
tabs.onmessage = refresh;
addEventListener("storage", refresh);
document.addEventListener("visibilitychange", refresh);
document.addEventListener("resume", refresh);
window.addEventListener("pageshow", ({ persisted }) => persisted && refresh());

/** Where the database lies; null until it has opened. */
export const { place } = port;

export const store: Store = {
  ...device,
  status: computed(() =>
    place.value === "both" ? { ...device.status.value, error: APART } : device.status.value,
  ),
};

// For the browser's console, the browser tests and the benchmarks, which all drive the released app.
Object.assign(globalThis, { tianjianStore: store });
