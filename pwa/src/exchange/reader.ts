/**
 * Two readers. ZXing's copes far better with a screen that leans back, but is too large for the first load, and
 * follows it. The small one serves until ZXing has started, and on a phone that left before it came.
 */
import { prepareZXingModule, purgeZXingModule, readBarcodes } from "zxing-wasm/reader";
import wasm from "zxing-wasm/reader/zxing_reader.wasm?url";
import { frameIn } from "./codes.ts";

// Left to itself, the library would ask a public host for its program.
const OVERRIDES = { locateFile: () => wasm };

async function byZxing(image: ImageData): Promise<Uint8Array | null> {
  const [code] = await readBarcodes(image, { formats: ["QRCode"], maxNumberOfSymbols: 1, tryInvert: false });
  return code?.bytes ?? null;
}

/** Gives a function that finds the frame in a camera's image, or null. */
export function startReader(): (image: ImageData) => Promise<Uint8Array | null> {
  let started = false;
  prepareZXingModule({ overrides: OVERRIDES, fireImmediately: true }).then(
    () => (started = true),
    purgeZXingModule,
  );
  return async (image) => (started ? byZxing(image) : frameIn(image));
}
