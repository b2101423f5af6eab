/** One table's conflicts, side by side. A side can be chosen for a cell, for a row or for the table. */
import { dateTime, say, t } from "../../i18n.ts";
import { tableName } from "../../layout/cells.ts";
import { choices as answers } from "../../layout/values.ts";
import { Button } from "../../ui/index.ts";
import { Panel } from "../parts.tsx";
import { rowName, rowsOf } from "../readings/Sheet.tsx";
import { placeName, sourceName, useDossier, valueName, type Op } from "../trial/dossier.ts";
import type { Dispute, Line } from "./sides.ts";

export interface Choice {
  value: string | null;
  /** The live ops that were on the screen. */
  replaces: string[];
  /** The op whose value it is. */
  op?: string;
  typed?: boolean;
}

export type Choices = ReadonlyMap<string, Choice>;

interface Choosing {
  choices: Choices;
  choose: (more: Choices) => void;
}

function choice({ path, cell }: Line, rest: Omit<Choice, "replaces">): [string, Choice] {
  return [path, { ...rest, replaces: cell.live.map(({ id }) => id) }];
}

function sideOf(lines: Line[], side: number): Choices {
  return new Map(
    lines.flatMap((line) => {
      const op = line.ops[side];
      return op && line.cell.conflict && line.cell.live.includes(op)
        ? [choice(line, { value: op.value, op: op.id })]
        : [];
    }),
  );
}

function Value({ line, op, choices, choose }: Choosing & { line: Line; op?: Op }) {
  const { layout, open, nameOf } = useDossier();
  if (!op) return <span class="muted">—</span>;
  const value = valueName(layout, line.path, op.value);
  if (!line.cell.live.includes(op)) return <s class="muted">{value}</s>;
  if (!line.cell.conflict) return <>{value}</>;
  return (
    <label class="desk-choice" data-author={op.author}>
      <input
        type="radio"
        name={line.path}
        disabled={!open}
        checked={choices.get(line.path)?.op === op.id}
        onChange={() => choose(new Map([choice(line, { value: op.value, op: op.id })]))}
      />
      <span>
        <span class="visually-hidden">{nameOf(op.author)} </span>
        <b>{value}</b>{" "}
        <span class="muted small">{[dateTime(op.at), op.reason].filter(Boolean).join(" · ")}</span>
      </span>
    </label>
  );
}

function Neither({ line, choices, choose }: Choosing & { line: Line }) {
  const { layout } = useDossier();
  const made = choices.get(line.path);
  const label = t(`另填：${placeName(layout, line.path)}`, `Another value: ${placeName(layout, line.path)}`);
  const typed = made?.typed ? (made.value ?? "") : "";
  const type = (value: string) => choose(new Map([choice(line, { value, typed: true })]));
  const offered = line.field ? answers(line.field) : [];
  return (
    <div class="desk-neither">
      <label class="desk-choice">
        <input
          type="radio"
          name={line.path}
          checked={!!made && !made.op && !made.typed}
          onChange={() => choose(new Map([choice(line, { value: null })]))}
        />
        {t("清空", "Clear")}
      </label>
      {offered.length ? (
        <select aria-label={label} value={typed} onChange={(event) => type(event.currentTarget.value)}>
          <option value="">{t("另填", "Other")}</option>
          {offered.map(({ key, label: name }) => (
            <option key={key} value={key}>
              {say(name)}
            </option>
          ))}
        </select>
      ) : (
        <input
          aria-label={label}
          placeholder={t("另填", "Other")}
          value={typed}
          onInput={(event) => type(event.currentTarget.value)}
        />
      )}
    </div>
  );
}

export function DisputeTable({ dispute, ...choosing }: Choosing & { dispute: Dispute }) {
  const dossier = useDossier();
  const { layout, open, nameOf, showCell } = dossier;
  const { table, scope, sides, rows } = dispute;
  const everything = rows.flatMap(({ lines }) => lines);
  const listed = table ? rowsOf(table, scope, dossier) : [];
  const several = (lines: Line[]) => open && lines.filter(({ cell }) => cell.conflict).length > 1;
  const take = (lines: Line[], side: number, words: string) =>
    sideOf(lines, side).size > 0 && (
      <Button kind="quiet" onClick={() => choosing.choose(sideOf(lines, side))}>
        {words}
        <span class="visually-hidden"> {nameOf(sides[side]!.author)}</span>
      </Button>
    );
  return (
    <Panel title={table ? say(tableName(table, scope)) : placeName(layout, everything[0]!.path)}>
      <div class="desk-scroll">
        <table class="table desk-dispute">
          <thead>
            <tr>
              <th>{t("位置", "Cell")}</th>
              {sides.map((op, side) => (
                <th key={side}>
                  <div class="row">
                    <span class="desk-side">{nameOf(op.author)}</span>
                    {[op.device, sourceName(op, nameOf)].filter(Boolean).join(" · ")}
                    {several(everything) && take(everything, side, t("整表采用", "Take for the table"))}
                  </div>
                </th>
              ))}
              {open && <th class="desk-aside">{t("都不采用", "Neither")}</th>}
            </tr>
          </thead>
          {rows.map(({ index, lines }) => {
            const siblings = listed.filter(
              (other) => other.slice(0, -1).join("/") === index.slice(0, -1).join("/"),
            );
            const place = siblings.findIndex((other) => other.at(-1) === index.at(-1));
            return (
              <tbody key={index.join("/")}>
                {table && index.length > 0 && (
                  <tr class="desk-dispute-row">
                    <th scope="row">{rowName(table, index, place)}</th>
                    {sides.map((_, side) => (
                      <td key={side}>
                        {several(lines) &&
                          rows.length > 1 &&
                          take(lines, side, t("整行采用", "Take for the row"))}
                      </td>
                    ))}
                    {open && <td class="desk-aside" />}
                  </tr>
                )}
                {lines.map((line) => (
                  <tr
                    key={line.path}
                    data-path={line.path}
                    class={line.cell.conflict ? "desk-disputed" : undefined}
                  >
                    <th scope="row">
                      <button type="button" class="desk-link" onClick={() => showCell(line.path)}>
                        {line.field ? say(line.field.label) : t("内容", "Value")}
                      </button>
                    </th>
                    {line.ops.map((op, side) => (
                      <td key={side}>
                        <Value line={line} op={op} {...choosing} />
                      </td>
                    ))}
                    {open && (
                      <td class="desk-aside">
                        {line.cell.conflict ? <Neither line={line} {...choosing} /> : <Others line={line} />}
                      </td>
                    )}
                  </tr>
                ))}
              </tbody>
            );
          })}
        </table>
      </div>
    </Panel>
  );
}

/** A reading in the row that none of the sides took. */
function Others({ line: { path, cell, ops } }: { line: Line }) {
  const { layout, nameOf } = useDossier();
  if (cell.live.some((op) => ops.includes(op))) return null;
  return (
    <span class="muted">
      {valueName(layout, path, cell.value)} · {nameOf(cell.live[0]!.author)}
    </span>
  );
}
