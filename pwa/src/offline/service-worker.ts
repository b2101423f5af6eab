/**
 * Keeps one whole version of the app on the device. It never touches the API or the readings.
 * A new version waits until the old one's windows are closed, or until its only window asks.
 */
import { precacheAndRoute } from "workbox-precaching";

declare const self: ServiceWorkerGlobalScope;

// Scanner apps and messengers append parameters of their own to the address.
precacheAndRoute(self.__WB_MANIFEST, { ignoreURLParametersMatching: [/./] });

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

async function takeOver(): Promise<boolean> {
  // Taking over deletes the old version's files, which another window may be in the middle of using.
  const windows = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (windows.filter(({ url }) => ["/", "/index.html"].includes(new URL(url).pathname)).length > 1)
    return false;
  void self.skipWaiting();
  return true;
}

self.addEventListener("message", (event) => {
  if (event.data === "take-over")
    event.waitUntil(takeOver().then((taken) => event.ports[0]?.postMessage(taken)));
});
