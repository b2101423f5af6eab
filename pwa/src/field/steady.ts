import { computed, type ReadonlySignal } from "@preact/signals";

/** A computed value of plain data that tells those who read it only when its content changes. */
export function steady<T>(compute: () => T): ReadonlySignal<T> {
  const text = computed(() => JSON.stringify(compute()));
  return computed(() => JSON.parse(text.value) as T);
}
