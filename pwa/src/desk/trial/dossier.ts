/** One trial as the page loaded it, shared by all of the page's parts. It changes only on `reload`. */
import { createContext, type ComponentChildren, type VNode } from "preact";
import { useContext } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import {
  CHOSEN_KINDS,
  describe,
  evidence,
  locate,
  scopeName,
  tableName,
  type Evidence,
} from "../../layout/cells.ts";
import type { Layout, Readings } from "../../layout/types.ts";
import { read, show } from "../../layout/values.ts";
import type { Schema } from "../../schema.ts";
import type { Cell } from "../../store/types.ts";

export type Op = Schema["DeskOp"];
export type Item = Schema["Item"];
export type Problem = Item["reasons"][number];

export interface DeskCell extends Cell {
  live: readonly Op[];
  history: readonly Op[];
}

export interface Tick {
  id: string;
  label: string;
  ticked?: boolean;
}

/** Tick boxes. A group with a `legend` is a choice of at least one. */
export interface Ticks {
  legend?: string;
  boxes: Tick[];
}

export interface Question {
  title: string;
  body?: ComponentChildren;
  /** The label of the text that is asked for. */
  reason?: string;
  ticks?: Ticks[];
  confirm: string;
  /** It keeps the version of the page on which the question was put, whatever has been loaded since. */
  work: (reason: string, ticked: string[]) => Promise<unknown> | void;
}

export interface Dossier {
  page: Schema["TrialPage"];
  layout: Layout;
  readings: Readings;
  cells: ReadonlyMap<string, DeskCell>;
  /** Such as `/api/v1/trials/<id>`. */
  url: string;
  /** Whether it can still be changed. */
  open: boolean;
  nameOf: (login: string) => string;
  reload: () => Promise<void>;
  showItem: (item: Item) => void;
  showCell: (path: string) => void;
  ask: (question: Question) => void;
  /** Opens a dialog that outlasts the line from which it was opened. */
  showDialog: (render: (onClose: () => void) => VNode) => void;
}

export const DossierContext = createContext<Dossier | null>(null);

export const useDossier = () => useContext(DossierContext)!;

export const itemKey = ({ id, machine }: Item) => `${id}/${machine}`;

/** As the items of the class table are. An unclassified one has a word for its id. */
export const isNumbered = (id: string) => /^[A-Z][0-9]+$/.test(id);

export function itemName({ id, name, machine }: Item): string {
  const numbered = isNumbered(id) ? `${id} ${say(name)}` : say(name);
  return machine ? `${numbered} · ${say(scopeName(machine))}` : numbered;
}

/** But for those that an inspection of chosen items leaves out. */
export function allItems({ evaluation }: Dossier["page"]): Item[] {
  return [...evaluation.items, ...evaluation.unclassified].filter(({ chosen }) => chosen);
}

/** Those that the conclusion rests on. Where items are chosen, an unclassified one counts like any other. */
export function countedItems({ page, readings }: Dossier): Item[] {
  return CHOSEN_KINDS.includes(readings.get("setup/inspection") ?? "")
    ? allItems(page)
    : page.evaluation.items;
}

/** False where the client asked for results alone: nothing is then shown as passed or failed. */
export const hasFindings = ({ evaluation }: Dossier["page"]) => evaluation.basis !== "results";

export function evidenceName(kind: Evidence["kind"]): string {
  return {
    remark: t("说明", "Remark"),
    note: t("备注", "Note"),
    photo: t("照片", "Photo"),
    instrument: t("仪器", "Instrument"),
    confirmation: t("试验员确认无误", "Confirmed by a tester"),
  }[kind];
}

/** What a path names, in words; the path itself if the standard does not know it. */
export function placeName(layout: Layout, path: string): string {
  const cell = locate(layout, path);
  if (cell) return say(describe(cell));
  const found = evidence(layout, path);
  if (!found) return path;
  const about = found.field ? [say(found.field.label)] : [];
  return [say(tableName(found.table, found.scope)), ...about, evidenceName(found.kind)].join(" · ");
}

/** A value in words, with its unit. One that cannot be read is shown as it was entered. */
export function valueName(layout: Layout, path: string, value: string | null): string {
  if (value === null) return t("（清空）", "(cleared)");
  const field = locate(layout, path)?.field;
  if (!field)
    return evidence(layout, path)?.kind === "photo" ? `${evidenceName("photo")} ${value.slice(0, 8)}` : value;
  const stored = read(field, value);
  return typeof stored === "string" ? `${say(show(field, stored))} ${field.unit}`.trim() : value;
}

/** How an op came, where that was not straight from its author's phone. */
export function sourceName({ source, author, imported_by }: Op, nameOf: Dossier["nameOf"]): string {
  const importer = imported_by ? nameOf(imported_by) : "";
  if (source.startsWith("relay:")) {
    const claimed = nameOf(source.slice("relay:".length));
    return t(`转交，据称记录人为 ${claimed}，未能核实`, `relayed, said to be by ${claimed}, not proved`);
  }
  const names: Record<string, string> = {
    sync: "",
    exchange: t(`经 ${importer} 的手机带回，签名已核对`, `brought by ${importer}'s phone, signature checked`),
    settle: t("裁定冲突", "settled a conflict"),
    desk: t("裁定时另填", "typed to settle a conflict"),
    clerical: t("负责人更正", "corrected by a lead"),
    waive: t("负责人标记", "marked by a lead"),
    retest: t("取自原检验", "copied from the first trial"),
    sheet:
      importer && imported_by !== author
        ? t(`由 ${importer} 从表格导入`, `imported from a sheet by ${importer}`)
        : t("从表格导入", "imported from a sheet"),
    file: t(`由 ${importer} 从设备文件导入`, `imported from a device file by ${importer}`),
  };
  return names[source] ?? source;
}
