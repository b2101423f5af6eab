/** Whether the app would start with no network, and whether a newer version is waiting. */
import { signal } from "@preact/signals";

/** "refused" is a browser's no, mostly to a certificate that was clicked past instead of installed. */
export const offline = signal<"unknown" | "preparing" | "ready" | "interrupted" | "refused">("unknown");
export const updateWaiting = signal(false);

const RETRY_MS = 30_000;
const LOOK_AGAIN_MS = 30 * 60_000;

let registration: ServiceWorkerRegistration | undefined;
let lookedAt = -Infinity;

function observe(): void {
  const { active, waiting, installing } = registration!;
  for (const worker of [active, waiting, installing]) worker?.addEventListener("statechange", observe);
  // Browsers fire "redundant" just before they take the worker out of its slot.
  const coming = [waiting, installing].some((worker) => worker && worker.state !== "redundant");
  offline.value = active ? "ready" : coming ? "preparing" : "interrupted";
  updateWaiting.value = !!active && waiting?.state === "installed";
}

function follow(found: ServiceWorkerRegistration): void {
  registration = found;
  found.addEventListener("updatefound", observe);
  observe();
}

/** Installs the app, or looks for a new version of it. Resolves to false if the server was not reached. */
export async function refresh(): Promise<boolean> {
  lookedAt = performance.now();
  try {
    follow(registration?.active ? await registration.update().then(() => registration!) : await register());
    return true;
  } catch (error) {
    if (!registration?.active)
      offline.value = error instanceof TypeError && navigator.serviceWorker ? "interrupted" : "refused";
    return false;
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
export function applyUpdate(): Promise<boolean> {
  return new Promise((resolve) => {
    const worker = registration?.waiting;
    if (!worker) return location.reload();
    const restart = () => worker.state === "activated" && location.reload();
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data: taken }) => {
      if (taken) return;
      worker.removeEventListener("statechange", restart);
      resolve(false);
    };
    worker.addEventListener("statechange", restart);
    worker.postMessage("take-over", [port2]);
  });
}
