import { evidence, kindOf, locate, tables } from "../layout/cells.ts";
import type { Layout, Table } from "../layout/types.ts";
import { href } from "../shell/router.ts";

export const trialLink = (trial: string): string => href("trial", trial);

export const leavingLink = (trial: string): string => href("trial", trial, "leaving");

export const resultsLink = (trial: string): string => href("trial", trial, "results");

/** `at` is a path to put the cursor on. The way back leads to `from`: a cell's path, "leaving" or "results". */
export function tableLink(
  trial: string,
  scope: string,
  table: Table,
  query: Record<string, string> = {},
): string {
  const search = String(new URLSearchParams(query));
  return href("trial", trial, scope, table.id) + (search && `?${search}`);
}

/** To a cell, or to the table that a piece of evidence belongs to. Null for a path that the layout lacks. */
export function pathLink(
  trial: string,
  layout: Layout,
  path: string,
  query: Record<string, string> = {},
): string | null {
  const home = locate(layout, path) ?? evidence(layout, path);
  return home && tableLink(trial, home.scope, home.table, { at: path, ...query });
}

export function tableAt(layout: Layout, scope: string, id: string | undefined): Table | undefined {
  return tables(layout).find((table) => table.id === id && table.scope === kindOf(scope));
}
