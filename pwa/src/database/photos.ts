/** Photos on the device, addressed by their SHA-256. */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Database } from "./database.ts";
import { StoreError } from "./error.ts";
import { sql, type Statement } from "./port.ts";
import { KEY, LIMITS } from "./recording.ts";

export interface Photo {
  sha256: string;
  type: string;
  data: Uint8Array<ArrayBuffer>;
}

const SIGNATURES = {
  "image/jpeg": /^ffd8ff/,
  "image/png": /^89504e47/,
  "image/webp": /^52494646.{8}57454250/,
};

export async function readPhoto(image: Blob): Promise<Photo> {
  if (image.size > LIMITS.photoBytes) {
    const most = LIMITS.photoBytes / 2 ** 20;
    throw new StoreError("photo_too_large", `照片超过 ${most} MiB。`, `The photo is over ${most} MiB.`);
  }
  const data = new Uint8Array(await image.arrayBuffer());
  const start = bytesToHex(data.subarray(0, 12));
  const type = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
  if (!type) {
    throw new StoreError(
      "not_an_image",
      "该文件不是 JPEG、PNG 或 WebP 图片。",
      "The file is no JPEG, PNG or WebP.",
    );
  }
  return { sha256: bytesToHex(sha256(data)), type, data };
}

export function addPhoto(trial: string, photo: Photo): Statement[] {
  return [
    sql("INSERT OR IGNORE INTO photos VALUES (?, ?, ?)", photo.sha256, photo.type, photo.data),
    sql(
      `INSERT OR IGNORE INTO trial_photos SELECT key, ?2, 0 FROM trials WHERE id = ?1`,
      trial,
      photo.sha256,
    ),
  ];
}

/** The trial loses its stamp, so that the next sync hears from the server itself which photos it has. */
export function markOnServer(trial: string, digest: string): Statement[] {
  return [
    sql(`UPDATE trial_photos SET synced = 1 WHERE trial = ${KEY} AND sha256 = ?2`, trial, digest),
    sql("UPDATE trials SET stamp = NULL WHERE id = ?", trial),
  ];
}

export async function storedPhoto(database: Database, digest: string): Promise<Blob | null> {
  const [row] = await database.run(sql("SELECT type, data FROM photos WHERE sha256 = ?", digest));
  return row ? new Blob([row[1] as Uint8Array<ArrayBuffer>], { type: row[0] as string }) : null;
}
