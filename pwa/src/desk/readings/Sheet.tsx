/** A table's readings in its layout. Each cell opens its history. */
import { say, t } from "../../i18n.ts";
import {
  applies,
  cellAt,
  cellIn,
  describe,
  evidence,
  indexes,
  indexName,
  locate,
  tableName,
  type Cell,
} from "../../layout/cells.ts";
import type { Field, Index, Layout, Table } from "../../layout/types.ts";
import { show, usable } from "../../layout/values.ts";
import { Icon } from "../../ui/index.ts";
import { groupBy } from "../groups.ts";
import { evidenceName, useDossier } from "../trial/dossier.ts";
import { Photo } from "./Pictures.tsx";
import "./readings.css";

function Reading({ cell }: { cell: Cell }) {
  const { cells, showCell } = useDossier();
  const { value = null, conflict, live = [], history = [] } = cells.get(cell.path) ?? {};
  const stored = value === null ? null : usable(cell.field, value);
  const text = (typeof stored === "string" ? say(show(cell.field, stored)) : value) ?? "—";
  const faulty = conflict || (stored !== null && typeof stored !== "string");
  const corrected = history.length > live.length;
  const failed = cell.field.kind === "check" && stored === "fail";
  const marks = [faulty && !conflict && t("有误", "unusable"), corrected && t("改过", "corrected")].filter(
    Boolean,
  );
  const shown = conflict ? t("冲突", "conflict") : text;
  return (
    <button
      type="button"
      class={`desk-reading ${faulty ? "tone-warn" : failed ? "tone-bad" : ""}`}
      data-path={cell.path}
      aria-label={[shown, ...marks, say(describe(cell))].join(", ")}
      onClick={() => showCell(cell.path)}
    >
      {faulty ? <Icon name="warning" /> : corrected && <Icon name="edit" />}
      {shown}
    </button>
  );
}

export const fieldName = ({ label, unit }: Field) => (unit ? `${say(label)} (${unit})` : say(label));

/** An open list's ids are random, so its rows are numbered as they come. */
export function rowName(table: Table, index: Index, place: number, from = 0): string {
  const names = table.axes.map((axis, depth) =>
    indexName(axis, axis.kind === "open" ? String(place + 1) : index[depth]!),
  );
  return names.slice(from, index.length).map(say).join(" · ");
}

/** A table's rows, with those that hold only a conflict, a cleared cell or a reading now hidden. */
export function rowsOf(
  table: Table,
  scope: string,
  { cells, readings }: ReturnType<typeof useDossier>,
): Index[] {
  if (!table.axes.length) return [];
  const recorded = [...cells.keys()]
    .map((path) => cellIn(table, scope, path)?.index ?? [])
    .filter((index) => index.length);
  const all = [...indexes(table, recorded, readings), ...recorded];
  return groupBy(all, (index) => index.join("/")).map(([, [index]]) => index);
}

function Grid({
  table,
  scope,
  rows,
  fields,
}: {
  table: Table;
  scope: string;
  rows: Index[];
  fields: Field[];
}) {
  const nested = table.axes.length > 1;
  return (
    <div class="desk-scroll">
      <table class="desk-grid">
        <thead>
          <tr>
            <th>{nested ? rowName(table, rows[0]!.slice(0, 1), 0) : say(table.axes[0]!.label)}</th>
            {fields.map((field) => (
              <th key={field.key}>{fieldName(field)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((index, place) => (
            <tr key={index.join("/")}>
              <th scope="row">{rowName(table, index, place, Number(nested))}</th>
              {fields.map((field) => (
                <td key={field.key}>
                  <Reading cell={cellAt(table, scope, index, field)} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The remarks, notes, photos and instruments of a table: all, or those that bear on one field. */
export function Evidence({ table, scope, field }: { table: Table; scope: string; field?: Field }) {
  const { layout, readings, showCell } = useDossier();
  const found = [...readings].flatMap(([path, value]) => {
    const about = /\/(note|photo|instrument|sure)(\/|$)/.test(path) && evidence(layout, path);
    const wanted =
      about && about.table === table && about.scope === scope && (!field || (about.field ?? field) === field);
    return wanted ? [{ ...about, path, value }] : [];
  });
  const photos = found.filter(({ kind }) => kind === "photo");
  return (
    <>
      {found
        .filter(({ kind }) => kind !== "photo")
        .map(({ kind, field: about, path, value }) => (
          <p key={path} class="small">
            <button type="button" class="desk-link" onClick={() => showCell(path)}>
              {evidenceName(kind)}
            </button>
            {t("：", ": ")}
            {about && !field && <span class="muted">{say(about.label)} · </span>}
            {value}
          </p>
        ))}
      {photos.length > 0 && (
        <div class="desk-photos">
          {photos.map(({ path, value }) => (
            <Photo key={path} path={path} digest={value} />
          ))}
        </div>
      )}
    </>
  );
}

/** Lists of every item or limit, of which few are ever filled in. */
const isSparse = ({ id }: Table) => id === "items" || id === "limits_agreed";

/** With `only`, just the fields that those paths touch. */
export function Sheet({ table, scope, only }: { table: Table; scope: string; only?: ReadonlySet<string> }) {
  const dossier = useDossier();
  const rows = rowsOf(table, scope, dossier);
  const shown = (fields: Field[], among: Index[]) => {
    const touched = (field: Field, paths: { has(path: string): boolean }) =>
      among.some((index) => paths.has(cellAt(table, scope, index, field).path));
    const method =
      fields.find((field) => field.method && touched(field, dossier.cells))?.method ?? table.methods[0]?.key;
    const asked = (field: Field) =>
      !isSparse(table) &&
      applies(field.when, dossier.readings) !== false &&
      (field.method ?? method) === method;
    return fields.filter((field) =>
      only ? touched(field, only) : asked(field) || touched(field, dossier.cells),
    );
  };
  const once = shown(table.once, [[]]);
  const fields = shown(table.fields, rows);
  const grids = groupBy(fields.length ? rows : [], (index) => (table.axes.length > 1 ? index[0]! : ""));
  return (
    <section class={once.length ? "desk-sheet desk-wide stack" : "desk-sheet stack"}>
      <h3>
        {say(only ? tableName(table, scope) : table.title)} <span class="desk-clause">{table.clause}</span>
      </h3>
      {once.length > 0 && (
        <dl class="desk-form">
          {once.map((field) => (
            <div key={field.key}>
              <dt>{fieldName(field)}</dt>
              <dd>
                <Reading cell={cellAt(table, scope, [], field)} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      {grids.length > 0 && (
        <div class="desk-grids">
          {grids.map(([key, group]) => (
            <Grid key={key} table={table} scope={scope} rows={group} fields={fields} />
          ))}
        </div>
      )}
      {!once.length && !grids.length && <p class="muted small">{t("没有记录", "Nothing is recorded")}</p>}
      <Evidence table={table} scope={scope} />
    </section>
  );
}

function sheetsOf(layout: Layout, paths: Iterable<string>): Cell[] {
  const cells = [...paths].flatMap((path) => locate(layout, path) ?? []);
  const firsts = groupBy(cells, ({ scope, table }) => `${scope}/${table.id}`).map(([, [cell]]) => cell);
  // The measurements first; the set-up and the site only say under which conditions they count.
  const rank = ({ table }: Cell) =>
    2 * Number(table.scope === "setup" || table.scope === "site") + Number(!table.axes.length);
  return firsts.sort((a, b) => rank(a) - rank(b));
}

export function SheetsOf({ paths }: { paths: ReadonlySet<string> }) {
  const { layout } = useDossier();
  return (
    <>
      {sheetsOf(layout, paths).map(({ table, scope }) => (
        <Sheet key={`${scope}/${table.id}`} table={table} scope={scope} only={paths} />
      ))}
    </>
  );
}
