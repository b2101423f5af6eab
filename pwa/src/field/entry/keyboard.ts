/** Hardware keyboards, scales that type like one, and the clipboard. They work wherever the focus is. */
import type { Entry } from "./entry.ts";
import { isBlock } from "./paste.ts";

export const VALUE_BOX = "entry-value";
const ECHO_MS = 100;

/** Safari ends the composition before it sends the Enter that ended it, and marks that key with code 229. */
const composing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

function action(entry: Entry, event: KeyboardEvent): (() => void) | null {
  const { cursor } = entry;
  const cell = cursor.cell.value;
  const typed = cell ? entry.typed(cell) : undefined;
  const onControl = !!(event.target as Element).closest("button, a");
  if (event.ctrlKey || event.metaKey) return event.key === "z" ? () => void entry.undo() : null;
  switch (event.key) {
    case "Enter":
      return onControl && !typed ? null : () => entry.enter();
    case "Tab":
      return typed && !event.shiftKey ? () => entry.enter() : null;
    case "ArrowDown":
      return () => entry.go(cursor.following());
    case "ArrowUp":
      return () => entry.go(cursor.previous() ?? cell);
    case "Escape":
      return () => entry.type(undefined);
    default:
      return null;
  }
}

/** Listens until the returned function is called. */
export function listen(entry: Entry): () => void {
  const inDialog = () => !!document.querySelector("dialog[open]");
  const box = () => document.querySelector<HTMLInputElement>(`#${VALUE_BOX}`);
  let entered = -Infinity;

  function onKey(event: KeyboardEvent) {
    if (composing(event)) return;
    const cell = entry.cursor.cell.value;
    const records = event.key === "Enter" && !inDialog() && !!cell && !!entry.typed(cell);
    // A scale that ends its line with CR LF sends Enter twice. The second would skip a cell, or answer a question.
    const echo = event.key === "Enter" && !records && (event.repeat || event.timeStamp - entered < ECHO_MS);
    entered = records ? event.timeStamp : -Infinity;
    if (echo) return event.preventDefault();
    if (inDialog() || (event.target instanceof HTMLInputElement && event.target.type === "date" && !records))
      return;
    const act = action(entry, event);
    if (act) {
      event.preventDefault();
      return act();
    }
    const writes = /^\S$|^Backspace$/.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!writes) return;
    box()?.focus({ preventScroll: true });
    // A scale cannot rub out a line that was refused: its next line takes that one's place.
    if (entry.refusal.value && cell?.field.kind === "number" && event.key !== "Backspace") box()?.select();
  }

  function onPaste(event: ClipboardEvent) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (inDialog() || !text.trim() || (event.target === box() && !isBlock(text))) return;
    event.preventDefault();
    if (isBlock(text)) entry.open({ kind: "paste", text });
    else entry.type(text.trim());
  }

  addEventListener("keydown", onKey);
  document.addEventListener("paste", onPaste);
  return () => {
    removeEventListener("keydown", onKey);
    document.removeEventListener("paste", onPaste);
  };
}
