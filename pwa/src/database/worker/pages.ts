/** Whether this browser keeps the database's pages in IndexedDB. The service worker asks too. */

export const NAME = "tianjian";
/** One above the version that the VFS opens, which then refuses to. */
export const BARRED = 7;

/** "unknown" where the browser cannot tell. */
export type Pages = "some" | "none" | "barred" | "unknown";

export async function pagesInIndexedDb(): Promise<Pages> {
  const all = await indexedDB.databases?.().catch(() => undefined);
  if (!all) return "unknown";
  const found = all.find(({ name }) => name === NAME);
  return !found ? "none" : found.version === BARRED ? "barred" : "some";
}
