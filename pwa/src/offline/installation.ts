/** Whether the app would start with no network, and whether a newer version is waiting. */
import { signal } from "@preact/signals";

/** "refused" is a browser's no, mostly to a certificate that was clicked past instead of installed. */
export const offline = signal<"unknown" | "preparing" | "ready" | "interrupted" | "refused">("unknown");
export const updateWaiting = signal(false);

const RETRY_MS = 30_000;
const LOOK_AGAIN_MS = 30 * 60_000;
/** The first sync, which brings the forms, goes before the files that the app can do without. */
const FOLLOW_MS = 3000;

let registration: ServiceWorkerRegistration | undefined;
let lookedAt = -Infinity;
let filesMissing = false;
let following: ReturnType<typeof setTimeout> | undefined;

function ask(worker: ServiceWorker, question: "takeOver" | "mend" | "follow"): Promise<boolean> {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(question, [port2]);
  return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data as boolean)));
}

function observe(): void {
  const { active, waiting, installing } = registration!;
  for (const worker of [active, waiting, installing]) worker?.addEventListener("statechange", observe);
  // Browsers fire "redundant" just before they take the worker out of its slot.
  const coming = [waiting, installing].some((worker) => worker && worker.state !== "redundant");
  offline.value = active && !filesMissing ? "ready" : coming ? "preparing" : "interrupted";
  updateWaiting.value = !!active && waiting?.state === "installed";
  clearTimeout(following);
  if (active) following = setTimeout(() => void ask(active, "follow"), FOLLOW_MS);
}

function follow(found: ServiceWorkerRegistration): void {
  registration = found;
  found.addEventListener("updatefound", observe);
  observe();
}

/** Looks that every file of the app is really on the device, and fetches any that is not. */
export async function checkFiles(): Promise<void> {
  if (!registration?.active) return;
  filesMissing = !(await ask(registration.active, "mend"));
  observe();
}

/** Installs the app, or looks for a new version of it. */
export async function refresh(): Promise<void> {
  lookedAt = performance.now();
  void checkFiles();
  try {
    follow(registration?.active ? await registration.update().then(() => registration!) : await register());
  } catch (error) {
    if (!registration?.active)
      offline.value = error instanceof TypeError && navigator.serviceWorker ? "interrupted" : "refused";
  }
}

async function register(): Promise<ServiceWorkerRegistration> {
  const found = await navigator.serviceWorker.register("/service-worker.js");
  if (!found) throw new Error("The browser ignored the service worker");
  return found;
}

export async function keepOffline(): Promise<void> {
  const found = await navigator.serviceWorker?.getRegistration().catch(() => undefined);
  if (found) follow(found);
  const whenDue = () => {
    const due = offline.peek() === "interrupted" || performance.now() - lookedAt > LOOK_AGAIN_MS;
    if (due && !document.hidden) void refresh();
  };
  setInterval(whenDue, RETRY_MS);
  document.addEventListener("visibilitychange", whenDue);
  window.addEventListener("online", () => void refresh());
  await refresh();
}

/** Restarts this window in the new version. Resolves to false, and changes nothing, if another is open. */
export async function applyUpdate(): Promise<boolean> {
  const worker = registration?.waiting;
  if (worker && !(await ask(worker, "takeOver"))) return false;
  const restart = () => (!worker || worker.state === "activated") && location.reload();
  worker?.addEventListener("statechange", restart);
  restart();
  return true;
}
