/** The worker in which the server's rules run. Its first message is an engine to start, and the rest are questions. */
import type { loadPyodide } from "pyodide";
import type { Schema } from "../schema.ts";
import { CACHE } from "./places.ts";

export type Reply = { answer: string } | { error: string };

let answer: (question: string) => string;

async function start({ runtime, rules }: Schema["EngineOffer"]): Promise<string> {
  const loader = runtime[0]!.url;
  const source = await caches.match(rules.url, { cacheName: CACHE, ignoreVary: true });
  if (!source) throw new Error("The rules are not on this device");
  const module = (await import(/* @vite-ignore */ loader)) as { loadPyodide: typeof loadPyodide };
  // The rules get no hold on the browser: they are given text, and give text back.
  const python = await module.loadPyodide({ indexURL: loader.replace(/[^/]*$/, ""), jsglobals: {} });
  python.unpackArchive(await source.arrayBuffer(), "zip", { extractDir: "/rules" });
  answer = python.runPython(`
import sys
sys.path.insert(0, "/rules")
import on_phone, tianjian.standards
tianjian.standards.standard_ids()
on_phone.answer`);
  return "";
}

self.onmessage = async ({ data }: MessageEvent<Schema["EngineOffer"] | string>) => {
  let reply: Reply;
  try {
    reply = { answer: typeof data === "string" ? answer(data) : await start(data) };
  } catch (error) {
    // A traceback ends with its cause.
    reply = { error: String(error).trim().split("\n").pop()!.slice(0, 300) };
  }
  self.postMessage(reply);
};
