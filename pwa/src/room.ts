/** How much more the browser will store. */
import { queue } from "./queue.ts";

export interface Room {
  used?: number;
  /** Absent where the browser does not say, or makes it up. */
  free?: number;
  /** Absent where that cannot be found out either. */
  enough?: boolean;
}

const FOLDER = "room";
const inTurn = queue();

/** Makes an empty file that long and drops it. Nothing is written, but the browser holds it to the real quota. */
async function reserves(bytes: number): Promise<boolean | undefined> {
  const root = await navigator.storage.getDirectory?.();
  try {
    const folder = await root.getDirectoryHandle(FOLDER, { create: true });
    const stream = await (await folder.getFileHandle(FOLDER, { create: true })).createWritable?.();
    await stream.truncate?.(bytes).finally(() => stream.abort());
    return true;
  } catch (error) {
    return (error as Error).name === "QuotaExceededError" ? false : undefined;
  } finally {
    await root.removeEntry(FOLDER, { recursive: true }).catch(() => undefined);
  }
}

export async function roomFor(bytes: number): Promise<Room> {
  const { usage: used = 0, quota } = (await navigator.storage?.estimate?.()) ?? {};
  if (quota === undefined) return {};
  const free = quota - used;
  // From Chrome 138, a whole number of GiB is said to be free however full the device is.
  if (!free || free % 2 ** 30) return { used, free, enough: free >= bytes };
  return { used, enough: await inTurn(() => reserves(bytes)).catch(() => undefined) };
}
