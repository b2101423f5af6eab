import { say } from "../i18n.ts";
import { store } from "../store/index.ts";

/** Each standard's id and name, as a select takes them. */
export function standards(): [id: string, name: string][] {
  return store.layouts.value.map((layout) => [layout.id, `${layout.code} ${say(layout.title)}`]);
}

export function standardName(id: string): string {
  return standards().find(([each]) => each === id)?.[1] ?? id;
}
