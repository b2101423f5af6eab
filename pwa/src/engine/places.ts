/** Where the engine lies: for the build, the page, its worker and the service worker. */

export const CACHE = "tianjian-engine";
/** The start of the addresses of Pyodide's files. */
export const RUNTIME = "/assets/pyodide/";

/** Where an image of Python's memory is kept, taken with this engine loaded and no reading seen. */
export function imageOf({ runtime, rules }: { runtime: { url: string }[]; rules: { url: string } }): string {
  return `${rules.url}/image${runtime[0]!.url}`;
}
