import { useState } from "preact/hooks";
import { type Route, route } from "../shell/router.ts";

/** Whether one of the bar's dialogs is open. The bar outlives a screen, and its dialogs must not. */
export function useOpenHere(): [boolean, (open: boolean) => void] {
  const [openAt, setOpenAt] = useState<Route | null>(null);
  return [openAt === route.value, (open) => setOpenAt(open ? route.peek() : null)];
}
