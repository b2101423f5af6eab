/** Routes live after the #, so every address of the app is the one page that is kept offline. */
import { signal } from "@preact/signals";

export interface Route {
  /** Such as `/trial/7f3/m1`. */
  path: string;
  segments: string[];
  query: URLSearchParams;
}

interface Entry {
  /** The path of the entry below this one. */
  from?: string;
  /** A second entry for the same address, which the back button uses up to close a dialog. */
  spare?: boolean;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function parse(to: string): Route {
  const [path = "", search = ""] = to.replace(/^#/, "").split(/\?(.*)/);
  const segments = path.split("/").filter(Boolean);
  return {
    path: `/${segments.join("/")}`,
    segments: segments.map(decode),
    query: new URLSearchParams(search),
  };
}

const entry = (): Entry => (history.state as Entry | null) ?? {};

export const route = signal(parse(location.hash));

let last = { hash: location.hash, spare: entry().spare };
const dialogs: (() => void)[] = [];

function arrive(): void {
  if (location.hash !== last.hash) route.value = parse(location.hash);
  last = { hash: location.hash, spare: entry().spare };
}

/** `href("trial", id)` is `#/trial/<id>`, with each segment escaped. */
export function href(...segments: string[]): string {
  return `#/${segments.map(encodeURIComponent).join("/")}`;
}

/** Takes `/desk?state=submitted` or `#/desk`. With `replace`, the back button skips the present screen. */
export function navigate(to: string, { replace = false } = {}): void {
  const hash = to.startsWith("#") ? to : `#${to}`;
  if (hash === location.hash) return;
  const { from, spare } = entry();
  const state: Entry = { from: replace && !spare ? from : route.peek().path };
  if (replace || spare) history.replaceState(state, "", hash);
  else history.pushState(state, "", hash);
  if (!replace) scrollTo(0, 0);
  arrive();
}

/** Goes up to `to` without growing the history, so that the back button does not come down again. */
export function goBack(to: string): void {
  const { from, spare } = entry();
  if (from === parse(to).path) history.go(spare ? -2 : -1);
  else navigate(to, { replace: true });
}

function keepSpare(): void {
  if (!dialogs.length || entry().spare) return;
  history.pushState({ ...entry(), spare: true }, "");
  arrive();
}

/**
 * Has the back button call `close`, until the returned function is called. The spare entry is left in place
 * then, for the next dialog or navigation to reuse: history.back() is asynchronous and would race with both.
 */
export function closeOnBack(close: () => void): () => void {
  dialogs.push(close);
  keepSpare();
  return () => void dialogs.splice(dialogs.indexOf(close), 1);
}

window.addEventListener("popstate", () => {
  const leftSpare = last.spare && !entry().spare && location.hash === last.hash;
  arrive();
  if (!leftSpare) return;
  const close = dialogs[dialogs.length - 1];
  if (!close) return history.back();
  close();
  setTimeout(keepSpare);
});

window.addEventListener("click", (event) => {
  const to = (event.target as Element).closest?.("a[href^='#/']:not([target])")?.getAttribute("href");
  if (!to || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  navigate(to);
});
