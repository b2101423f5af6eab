let last = 0;

/** An id for a row of an open list. Rows sort by it in the order they were begun, and two phones' never meet. */
export function rowId(): string {
  last = Math.max(Date.now(), last + 1);
  const chance = [...crypto.getRandomValues(new Uint8Array(6))].map((byte) => (byte % 36).toString(36));
  return last.toString(36).padStart(9, "0") + chance.join("");
}
