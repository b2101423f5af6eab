/** Frames as pictures and back. A frame is bytes, which pass through the library as one character each. */
import encodeQR from "qr";
import decodeQR, { type Image } from "qr/decode.js";

const QUIET_MODULES = 4;

const asText = (bytes: Uint8Array) => String.fromCharCode(...bytes);
const asBytes = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** One pixel a module. A lost frame costs little, so the error correction is the lowest, and the modules large. */
export function pictureOf(frame: Uint8Array): { size: number; pixels: Uint8ClampedArray<ArrayBuffer> } {
  const options = { ecc: "low", encoding: "byte", border: QUIET_MODULES, textEncoder: asBytes } as const;
  const rows = encodeQR(asText(frame), "raw", options);
  const pixels = new Uint8ClampedArray(4 * rows.length ** 2).fill(255);
  for (const [index, dark] of rows.flat().entries()) if (dark) pixels.fill(0, 4 * index, 4 * index + 3);
  return { size: rows.length, pixels };
}

/** Null if the image shows no code that can be read. */
export function frameIn(image: Image): Uint8Array | null {
  try {
    return asBytes(decodeQR(image, { textDecoder: asText, timeLimit: 40 }));
  } catch {
    return null;
  }
}
