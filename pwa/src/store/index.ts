/** The device's store: the one way in which screens read and record. Importing it starts it. */
import { workerPort } from "../database/worker-port.ts";
import { keepSyncing } from "./schedule.ts";
import { createStore } from "./store.ts";
import type { Store } from "./types.ts";

export { StoreError } from "../database/error.ts";
export { merge } from "../database/merge.ts";
export type * from "./types.ts";

const VAULT = "tianjian.people";
const tabs = new BroadcastChannel("tianjian.store");

const device = createStore({
  port: workerPort(),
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

export const store: Store = device;

// For the browser's console, the browser tests and the benchmarks, which all drive the released app.
Object.assign(globalThis, { tianjianStore: store });
