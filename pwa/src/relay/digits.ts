/**
 * Ids, salts, seals and digests are random digits, and most of a parcel. Deflate leaves them a third larger than
 * their bytes, so they are lifted out of the JSON first. A control character, which JSON never holds, marks each place.
 */
import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";

/** A UUID after a quote, or an even run of digits. Its length in bytes makes the mark: 1 is a UUID, and 0 ends the text. */
const DIGITS = /"(?:([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})|((?:[0-9a-f]{2}){4,31}))/g;
// oxlint-disable-next-line no-control-regex
const MARK = /[\x01-\x1f]/g;

export function liftDigits(json: string): Blob {
  const lifted: string[] = [];
  const text = json.replace(DIGITS, (_, uuid?: string, run?: string) => {
    lifted.push(run ?? uuid!.replaceAll("-", ""));
    return `"${String.fromCharCode(run ? run.length / 2 : 1)}`;
  });
  return new Blob([utf8ToBytes(`${text}\0`), hexToBytes(lifted.join(""))] as BlobPart[]);
}

export function restoreDigits(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  let next = end + 1;
  const take = (count: number) => bytesToHex(bytes.subarray(next, (next += count)));
  return new TextDecoder().decode(bytes.subarray(0, end)).replace(MARK, (mark) => {
    return mark === "\x01" ? [4, 2, 2, 2, 6].map(take).join("-") : take(mark.charCodeAt(0));
  });
}
