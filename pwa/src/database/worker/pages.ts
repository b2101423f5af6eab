/** Whether this browser keeps, or has kept, the database's pages in IndexedDB. The service worker asks too. */

export const NAME = "tianjian";
/** One above the version that the VFS opens, which then refuses to. */
export const BARRED = 7;

/** True also where the browser cannot tell. */
export async function hasPages(): Promise<boolean> {
  const all = await indexedDB.databases?.().catch(() => undefined);
  return all?.some(({ name, version }) => name === NAME && version !== BARRED) ?? true;
}
