/** The worker in which the server's rules run. Its first message is an engine to start, and the rest are questions. */
import type { loadPyodide, PyodideInterface } from "pyodide";
import type { Schema } from "../schema.ts";
import { CACHE, imageOf } from "./places.ts";

type Offer = Schema["EngineOffer"];

export type Reply = { answer: string } | { error: string };

const SLICE_BYTES = 2 ** 18;
/** What is loaded stays for good. Frozen, it spares the garbage collector a pause as long as an evaluation. */
const IMPORT = `
import gc, sys
sys.path.insert(0, "/rules")
import on_phone, tianjian.standards
_ = tianjian.standards.standard_ids()
gc.collect()
gc.freeze()`;
/** Pyodide hands text over a character at a time, and bytes all at once. */
const ANSWER = `
from pyodide.ffi import to_js
lambda question: to_js(on_phone.answer(question).encode(errors="backslashreplace"))`;

const stored = (url: string) => caches.match(url, { cacheName: CACHE, ignoreVary: true });

/** Where its WebAssembly does not load, as for want of memory, Pyodide only logs that and waits for ever. */
const refused = new Promise<never>((_, reject) => {
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (...given) => {
    const instance = instantiate(...given);
    instance.catch(reject);
    return instance;
  };
});

/** With `image`, Python's memory is as it was saved. Files are no part of that. */
async function load({ runtime, rules }: Offer, image?: ArrayBuffer): Promise<PyodideInterface> {
  const [loader, source] = [runtime[0]!.url, await stored(rules.url)];
  if (!source) throw new Error("The rules are not on this device");
  const module = (await import(/* @vite-ignore */ loader)) as { loadPyodide: typeof loadPyodide };
  const python = await module.loadPyodide({
    indexURL: loader.replace(/[^/]*$/, ""),
    jsglobals: {},
    // Pyodide does not promise to keep these two, which is one reason why its version is pinned.
    _makeSnapshot: !image,
    _loadSnapshot: image,
  });
  python.unpackArchive(await source.arrayBuffer(), "zip", { extractDir: "/rules" });
  return python;
}

/** Questions are answered between the slices. */
function inSlices(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  let at = 0;
  return new ReadableStream({
    async pull(stream) {
      await new Promise((later) => setTimeout(later));
      if (at < bytes.length) stream.enqueue(bytes.subarray(at, (at += SLICE_BYTES)));
      else stream.close();
    },
  });
}

/** Nearly all of a start goes on compiling Python source, so it is done once for each engine. */
async function fromSource(offer: Offer): Promise<PyodideInterface> {
  const python = await load(offer);
  python.runPython(IMPORT);
  const memory = python.makeMemorySnapshot() as Uint8Array<ArrayBuffer>;
  const save = async () => {
    const packed = new Response(inSlices(memory).pipeThrough(new CompressionStream("gzip")));
    const whole = new Response(await packed.arrayBuffer());
    if (await stored(offer.rules.url)) await (await caches.open(CACHE)).put(imageOf(offer), whole);
  };
  save().catch(() => undefined);
  return python;
}

/** Null if there is no image, or it fails gzip's checksum. */
async function fromImage(offer: Offer): Promise<PyodideInterface | null> {
  const packed = (await stored(imageOf(offer)))?.body;
  if (!packed) return null;
  const unpacked = new Response(packed.pipeThrough(new DecompressionStream("gzip")));
  return unpacked.arrayBuffer().then(
    (image) => load(offer, image),
    () => null,
  );
}

let answer: (question: string) => string;

async function start(offer: Offer): Promise<string> {
  const inBytes = ((await fromImage(offer)) ?? (await fromSource(offer))).runPython(ANSWER);
  answer = (question) => new TextDecoder().decode(inBytes(question));
  return "";
}

self.onmessage = async ({ data }: MessageEvent<Offer | string>) => {
  let reply: Reply;
  try {
    reply = { answer: typeof data === "string" ? answer(data) : await Promise.race([start(data), refused]) };
  } catch (error) {
    // A traceback ends with its cause.
    reply = { error: String(error).trim().split("\n").pop()!.slice(0, 300) };
  }
  self.postMessage(reply);
};
