/** Importing this starts the first worker, which loads SQLite while the page is still loading the app. */

const start = () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

let first: Worker | null = start();
first.onerror = () => (first = null);

export function nextWorker(): Worker {
  const worker = first ?? start();
  first = null;
  return worker;
}
