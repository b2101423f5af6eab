import { type Signal, signal } from "@preact/signals";

/**
 * A small JSON value that all tabs share and that is there before the database opens. Where the browser
 * refuses localStorage it lasts until the page closes. Readings never go here.
 */
export function kept<T>(name: string, initial: T): Signal<T> {
  const key = `tianjian.${name}`;
  const read = (): T => {
    try {
      return (JSON.parse(localStorage.getItem(key) ?? "null") as T | null) ?? initial;
    } catch {
      return initial;
    }
  };
  let stored = read();
  const value = signal(stored);
  value.subscribe((next) => {
    if (next === stored) return;
    stored = next;
    try {
      localStorage.setItem(key, JSON.stringify(next));
    } catch {
      // The value still holds in this tab.
    }
  });
  globalThis.window?.addEventListener("storage", (event) => {
    if (event.key === key) value.value = stored = read();
  });
  return value;
}
