/** Fetches the engine that the last sync offered, in the background, and keeps that one alone. */
import { computed, effect, signal, type ReadonlySignal } from "@preact/signals";
import { request } from "../http.ts";
import { kept } from "../kept.ts";
import { queue } from "../queue.ts";
import { roomFor } from "../room.ts";
import type { Schema } from "../schema.ts";
import { sitting } from "../sitting.ts";
import { store, StoreError } from "../store/index.ts";
import { CACHE, imageOf } from "./places.ts";

export type Offer = Schema["EngineOffer"];

/** After the app is whole on the device, so that the first sync has the network to itself. */
const SETTLE_MS = 3000;
const FIRST_RETRY_MS = 15_000;
const LAST_RETRY_MS = 30 * 60_000;
const FILE_MS = 10 * 60_000;
/** The engine never takes the last of the room that readings and photos need. */
const SPARE_BYTES = 100e6;

/** This device's own choice: an old phone may be better off without. */
export const switchedOn = kept("engine.on", true);
/** The addresses of the files that were last found whole. It is known before the first frame is drawn. */
const found = kept("engine.held", "");

/** Null where there is none, or the lab keeps it from this person. Anyone can switch to a lead: not to a sitting. */
export const offered = computed(() => {
  const offer = store.engine.value;
  return offer?.runtime.length && (offer.for_testers || sitting.value) ? offer : null;
});

const filesOf = (offer: Offer) => [...offer.runtime, offer.rules];
const nameOf = (offer: Offer) => String(filesOf(offer).map(({ url }) => url));

/** Changes when the files do, and not with the lab's settings. Empty while no engine is wanted. */
const wanted = computed(() => (switchedOn.value && offered.value ? nameOf(offered.value) : ""));
/** The same, but empty unless every file is on the device. */
export const held = computed(() => (found.value === wanted.value ? wanted.value : ""));

/** The share that has arrived, while a download runs. */
export const progress = signal<number | null>(null);
export const fetchFailure = signal<unknown>(null);

const inTurn = queue();

async function download(cache: Cache, offer: Offer, missing: Schema["EngineFile"][]): Promise<void> {
  if ((await roomFor(SPARE_BYTES)).enough === false) {
    const en = "This device has little room, which is left to readings and photos.";
    throw new StoreError("full", "本机空间不多，留给读数和照片。", en);
  }
  const size = (files: typeof missing) => files.reduce((sum, { bytes }) => sum + bytes, 0);
  for (const [at, file] of missing.entries()) {
    progress.value = 1 - size(missing.slice(at)) / size(filesOf(offer));
    const token = file === offer.rules ? undefined : null;
    // The browser's own cache would hold a second copy, and a damaged one for a year.
    const response = await request("GET", file.url, {
      token,
      cache: "no-store",
      signal: AbortSignal.timeout(FILE_MS),
    });
    if (!(await isWhole(response.clone(), file))) {
      throw new StoreError("damaged", "下载的文件不完整。", "A file arrived damaged.");
    }
    await cache.put(file.url, response);
  }
}

async function isWhole(response: Response, { integrity }: Schema["EngineFile"]): Promise<boolean> {
  const digest = await crypto.subtle.digest("SHA-256", await response.arrayBuffer());
  return integrity === `sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}`;
}

async function fill(suspect: boolean): Promise<void> {
  if (!switchedOn.peek()) {
    if (!found.peek()) return;
    found.value = "";
    return void (await caches.delete(CACHE));
  }
  const offer = offered.peek();
  if (!offer) return;
  const cache = await caches.open(CACHE);
  const files = filesOf(offer);
  const missing = [];
  for (const file of files) {
    const copy = await cache.match(file.url, { ignoreVary: true });
    if (copy && !(suspect && !(await isWhole(copy, file)))) continue;
    await cache.delete(file.url, { ignoreVary: true });
    missing.push(file);
  }
  // Other versions go first: they will never run again, and a phone may have no room for two.
  const staying = [...files.map(({ url }) => url), ...(suspect ? [] : [imageOf(offer)])];
  for (const old of await cache.keys())
    if (!staying.includes(new URL(old.url).pathname)) await cache.delete(old);
  if (missing.length) {
    found.value = "none";
    await download(cache, offer, missing);
  }
  found.value = nameOf(offer);
}

/** Looks that every file is there, and fetches any that is not. With `suspect`, reads each through and drops the image. Never rejects. */
export function mend(suspect = false): Promise<void> {
  return inTurn(async () => {
    fetchFailure.value = await fill(suspect).then(
      () => null,
      (error: unknown) => error,
    );
    progress.value = null;
  });
}

/** `appKept` says whether the app itself would start offline. */
export function keepEngine(appKept: ReadonlySignal<boolean>): void {
  let [failures, due] = [0, 0];
  const look = async () => {
    due = Infinity;
    await mend();
    failures = fetchFailure.peek() ? failures + 1 : 0;
    due = performance.now() + Math.min(LAST_RETRY_MS, FIRST_RETRY_MS * 2 ** (failures - 1));
  };
  effect(() => {
    if (!appKept.value || !(wanted.value || !switchedOn.value)) return;
    const timer = setTimeout(look, SETTLE_MS);
    return () => clearTimeout(timer);
  });
  // A sync has just reached the server, so this is the time to try again.
  computed(() => store.status.value.lastSync).subscribe(() => {
    if (fetchFailure.peek() && appKept.peek() && performance.now() >= due) void look();
  });
}
