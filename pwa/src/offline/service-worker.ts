/**
 * Keeps one whole version of the app on the device. It never touches the API or the readings.
 * A new version waits until the old one's windows are closed, or until its only window asks.
 */
import { PrecacheController, PrecacheRoute } from "workbox-precaching";
import { registerRoute } from "workbox-routing";

declare const self: ServiceWorkerGlobalScope;

const FILES = self.__WB_MANIFEST as { url: string; integrity?: string }[];
const kept = new PrecacheController();
kept.precache(FILES);

// Scanner apps and messengers append parameters of their own to the address.
registerRoute(new PrecacheRoute(kept, { ignoreURLParametersMatching: [/./] }));

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

async function takeOver(): Promise<boolean> {
  // Taking over deletes the old version's files, which another window may be in the middle of using.
  const windows = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (windows.filter(({ url }) => ["/", "/index.html"].includes(new URL(url).pathname)).length > 1)
    return false;
  void self.skipWaiting();
  return true;
}

/** A phone's cleaner app can empty the cache and leave this worker. False if a file is still missing. */
async function mend(): Promise<boolean> {
  const cache = await caches.open(kept.strategy.cacheName);
  const restore = async ({ url, integrity }: (typeof FILES)[number]) => {
    const key = kept.getCacheKeyForURL(url)!;
    if (!(await cache.match(key))) await cache.put(key, await fetch(url, { integrity }));
  };
  const results = await Promise.allSettled(FILES.filter(({ integrity }) => integrity).map(restore));
  return results.every(({ status }) => status === "fulfilled");
}

const ANSWERS = { takeOver, mend };

self.addEventListener("message", (event) => {
  const answer = ANSWERS[event.data as keyof typeof ANSWERS]();
  event.waitUntil(answer.then((yes) => event.ports[0]?.postMessage(yes)));
});
