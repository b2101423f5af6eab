/**
 * A lead's or admin's powers on this device. Anyone holding a shared tablet can switch to any person on it,
 * so the token that stays there only records and syncs. The rest needs this one, which a password gives for
 * a working day, and which ends when the person changes.
 */
import { computed } from "@preact/signals";
import { kept } from "./kept.ts";
import { type Person, store } from "./store/index.ts";

export interface Sitting {
  name: string;
  role: Person["role"];
  token: string;
  /** By this device's clock, in milliseconds. The server keeps its own time. */
  until: number;
}

export const lastSitting = kept<Sitting | null>("sitting", null);

export const sitting = computed(() => {
  const last = lastSitting.value;
  return last && last.name === store.current.value?.name && last.until > Date.now() ? last : null;
});
