/** Where the engine lies: for the build, the page, its worker and the service worker. */

export const CACHE = "tianjian-engine";
/** The start of the addresses of Pyodide's files. */
export const RUNTIME = "/assets/pyodide/";
