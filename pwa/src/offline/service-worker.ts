/**
 * Keeps one whole version of the app on the device. It never touches the API or the readings.
 * A new version waits until the old one's windows are closed, or until its only window asks.
 */
import { PrecacheController, PrecacheRoute } from "workbox-precaching";
import { registerRoute } from "workbox-routing";
import { pagesInIndexedDb } from "../database/worker/pages.ts";
import { CACHE, RUNTIME } from "../engine/places.ts";

declare const self: ServiceWorkerGlobalScope;

const FILES = self.__WB_MANIFEST as { url: string; integrity?: string }[];
const kept = new PrecacheController();
kept.addToCacheList(FILES);

// Scanner apps and messengers append parameters of their own to the address.
registerRoute(new PrecacheRoute(kept, { ignoreURLParametersMatching: [/./] }));

// The page fetches the findings engine after sign-in, and keeps it apart from the app.
registerRoute(
  ({ url }) => url.pathname.startsWith(RUNTIME),
  async ({ request }) =>
    (await caches.match(request, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request),
);

/** One build of SQLite is for files and one for IndexedDB. Only a move from there takes both. */
async function unusedSqlite(): Promise<RegExp | null> {
  if (!navigator.storage?.getDirectory) return /wa-sqlite-(?!async)/;
  return ["some", "unknown"].includes(await pagesInIndexedDb()) ? null : /wa-sqlite-async/;
}

/** The better reader of QR codes. The app works without it, so it comes after the first load. */
const FOLLOWS = /zxing_reader/;

/** Fetches each file that this device needs and lacks. */
async function fill(): Promise<void> {
  const spared = await unusedSqlite();
  await fetchLacking(FILES.filter(({ url }) => !spared?.test(url) && !FOLLOWS.test(url)));
}

async function fetchLacking(files: typeof FILES): Promise<void> {
  const cache = await caches.open(kept.strategy.cacheName);
  for (const { url, integrity } of files) {
    const key = kept.getCacheKeyForURL(url)!;
    if (await cache.match(key)) continue;
    const response = await fetch(url, { integrity });
    if (!response.ok) throw new Error(`${url} is not to be had`);
    await cache.put(key, response);
  }
}

self.addEventListener("install", (event) => event.waitUntil(fill()));
self.addEventListener("activate", (event) =>
  event.waitUntil(Promise.all([kept.activate(event), self.clients.claim()])),
);

async function takeOver(): Promise<boolean> {
  // Taking over deletes the old version's files, which another window may be in the middle of using.
  const windows = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (windows.filter(({ url }) => ["/", "/index.html"].includes(new URL(url).pathname)).length > 1)
    return false;
  void self.skipWaiting();
  return true;
}

function succeeds(work: Promise<void>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}

const ANSWERS = {
  takeOver,
  /** A phone's cleaner app can empty the cache and leave this worker. False if a file is still missing. */
  mend: () => succeeds(fill()),
  follow: () => succeeds(fetchLacking(FILES.filter(({ url }) => FOLLOWS.test(url)))),
};

self.addEventListener("message", (event) => {
  const answer = ANSWERS[event.data as keyof typeof ANSWERS]();
  event.waitUntil(answer.then((yes) => event.ports[0]?.postMessage(yes)));
});
