/** The parts of a layout. tianjian/standards/layout.py says what each member means. */
import type { Schema } from "../schema.ts";

export type Layout = Schema["Layout"];
export type Section = Layout["sections"][number];
export type Table = Section["tables"][number];
export type Field = Table["fields"][number];
export type Axis = Table["axes"][number];
export type Check = Table["checks"][number];
export type Choice = Field["choices"][number];
export type When = Field["when"];
export type Need = Layout["requirements"][number];
export type Study = NonNullable<Table["study"]>;
export type Prefill = Layout["prefills"][number];
export type ScopeKind = Table["scope"];
export type Text = Layout["title"];

export type Index = readonly string[];
/** Stored text by path, with no cleared or conflicted path. */
export type Readings = ReadonlyMap<string, string>;

export interface Lookup {
  get(path: string): string | undefined;
}
