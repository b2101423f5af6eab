import start from "raptorq/raptorq.js";
import wasm from "raptorq/raptorq_bg.wasm?url";

let started: Promise<unknown> | null = null;

/** Before frames.ts is used. After a failure, the next call tries again. */
export async function startFountain(): Promise<void> {
  try {
    await (started ??= start(wasm));
  } catch (error) {
    started = null;
    throw error;
  }
}
