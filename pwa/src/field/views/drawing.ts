/** The sampling diagrams as geometry, in pixels at the usual size of text. Every point is large enough for a thumb. */
import type { Cell } from "../../layout/cells.ts";
import { both, join, same } from "../../layout/text.ts";
import type { Table, Text } from "../../layout/types.ts";
import { standing, type Line } from "../entry/walk.ts";
import { grouped } from "./grid.ts";

const WIDE = 56;
const HIGH = 48;

/** A length of the drawing, which grows with the size of the text. */
export const rem = (pixels: number): string => `${pixels / 16}rem`;

export interface Point {
  /** The top left corner. */
  x: number;
  y: number;
  name: Text;
  /** A word or a number for an empty point. */
  tag: Text;
  cells: Cell[];
}

export interface Shape {
  kind: "soil" | "crop" | "track" | "guide" | "machine";
  /** An SVG path. */
  d: string;
}

export interface Label {
  x: number;
  y: number;
  text: Text;
  anchor: "start" | "middle" | "end";
}

export interface Drawing {
  width: number;
  height: number;
  shapes: Shape[];
  labels: Label[];
  points: Point[];
}

const EDGE = 20;
const HEADING = 20;
const TRACK = 22;

const box = (x: number, y: number, width: number, height: number) =>
  `M${x} ${y}h${width}v${height}h${-width}z`;
const arrow = (x: number, y: number, way: number) => `M${x - 4 * way} ${y - 5}l${6 * way} 5l${-6 * way} 5`;
const byAxis = (lines: readonly Line[], depth: number) => grouped(lines, (line) => line.index[depth]);
const blank = (width: number): Drawing => ({ width, height: 0, shapes: [], labels: [], points: [] });

/** Lines that share their first `depth` indexes, as one point. */
function gathered(lines: Line[], depth: number, x: number, y: number): Point {
  const { index, names } = lines[0]!;
  const key = index[Math.min(depth, index.length) - 1] ?? "";
  const tag = /^[0-9]{1,4}$/.test(key) ? same(key) : names[Math.min(depth, index.length) - 1]!;
  return { x, y, name: join(names.slice(0, depth)), tag, cells: lines.flatMap((line) => line.cells) };
}

/** What tells a label from its fellows: "left" of "left depth" and "right depth". */
function distinct(label: Text, all: Text[]): Text {
  const own = (language: keyof Text, gap: string) => {
    const others = all.map((other) => other[language].split(gap));
    const shared = (part: string) => others.every((parts) => parts.includes(part));
    return label[language]
      .split(gap)
      .filter((part) => !shared(part))
      .join(gap);
  };
  return both(own("zh", ""), own("en", " "));
}

/** The points that lie across a lane at one station: its fields, or the indexes of a third axis. */
function across(table: Table, station: Line[]): Omit<Point, "x" | "y">[] {
  if (table.axes.length > 2) {
    return byAxis(station, 2).map((lines) => ({ ...gathered(lines, 3, 0, 0), tag: lines[0]!.names[2]! }));
  }
  const line = station[0]!;
  const labels = line.cells.map((cell) => cell.field.label);
  return line.cells.map((cell) => ({
    name: join([standing(table, line), cell.field.label]),
    tag: distinct(cell.field.label, labels),
    cells: [cell],
  }));
}

function passes(table: Table, lines: readonly Line[]): Drawing {
  const lanes = byAxis(lines, 0).map((lane) => byAxis(lane, 1));
  const step = WIDE + 6;
  const length = Math.max(...lanes.map((stations) => stations.length)) * step;
  const drawing = blank(length + 2 * EDGE);
  let turn: number | null = null;
  for (const [number, stations] of lanes.entries()) {
    const way = number % 2 ? -1 : 1;
    const [start, top] = [way > 0 ? EDGE : EDGE + length, drawing.height + HEADING];
    const sides = stations.map((station) => across(table, station));
    const abreast = Math.max(...sides.map((points) => points.length));
    const above = abreast >> 1;
    const track = top + above * (HIGH + 4) + TRACK / 2;
    const first = stations[0]![0]!;
    const text = standing(table, { ...first, names: first.names.slice(0, 1) });
    drawing.labels.push({ x: start, y: top - HEADING / 2, text, anchor: way > 0 ? "start" : "end" });
    drawing.shapes.push({ kind: "soil", d: box(EDGE, top - 2, length, abreast * (HIGH + 4) + TRACK + 4) });
    const bend = turn === null ? "" : `M${start} ${turn}h${-14 * way}V${track}h${14 * way}`;
    drawing.shapes.push({ kind: "track", d: `${bend}M${EDGE} ${track}h${length}` });
    for (const [at, station] of stations.entries()) {
      const middle = start + way * (at + 0.5) * step;
      const key = station[0]!.index[1];
      if (key) drawing.labels.push({ x: middle, y: track, text: same(key), anchor: "middle" });
      drawing.shapes.push({ kind: "track", d: arrow(middle + (way * step) / 2, track, way) });
      for (const [side, point] of sides[at]!.entries()) {
        // The driver's left is at the top on the way out, and at the bottom on the way back.
        const slot = way > 0 ? side : abreast - 1 - side;
        const y = top + 2 + slot * (HIGH + 4) + (slot < above ? 0 : TRACK);
        drawing.points.push({ ...point, x: middle - WIDE / 2, y });
      }
    }
    turn = track;
    drawing.height = top + abreast * (HIGH + 4) + TRACK + 6;
  }
  return drawing;
}

function diagonal(_table: Table, lines: readonly Line[]): Drawing {
  const points = byAxis(lines, 0);
  const last = Math.max(1, points.length - 1);
  const [width, height] = [Math.max(328, (last + 1) * (WIDE + 4) + 24), 164];
  // Five points are walked down one diagonal, then across to the ends of the other.
  const cross = [
    [0, 0],
    [0.5, 0.5],
    [1, 1],
    [1, 0],
    [0, 1],
  ];
  const drawing = { ...blank(width + 8), height: height + 8 };
  const other = points.length === 5 ? `M${width + 4} 4L4 ${height + 4}` : "";
  drawing.shapes.push({ kind: "soil", d: box(4, 4, width, height) });
  drawing.shapes.push({ kind: "guide", d: `M4 4l${width} ${height}${other}` });
  for (const [at, point] of points.entries()) {
    const [x = 0, y = 0] = points.length === 5 ? cross[at]! : [at / last, at / last];
    drawing.points.push(gathered(point, 1, 16 + x * (width - WIDE - 24), 10 + y * (height - HIGH - 12)));
  }
  return drawing;
}

function bands(lines: readonly Line[], kind: "soil" | "crop", gap: number): Drawing {
  const rows = byAxis(lines, 0).map((row) => byAxis(row, 1));
  const length = Math.max(...rows.map((row) => row.length)) * (WIDE + gap) + gap;
  const drawing = blank(length + 16);
  for (const row of rows) {
    const top = drawing.height + HEADING;
    drawing.labels.push({ x: 8, y: top - HEADING / 2, text: row[0]![0]!.names[0]!, anchor: "start" });
    drawing.shapes.push({ kind, d: box(4, top - 2, length + 8, HIGH + 4) });
    drawing.points.push(...row.map((point, at) => gathered(point, 2, 8 + gap + at * (WIDE + gap), top)));
    drawing.height = top + HIGH + 4;
  }
  return drawing;
}

function microphones(_table: Table, lines: readonly Line[]): Drawing {
  const sides = byAxis(lines, 0).map((side) => byAxis(side, 1));
  const length = Math.max(...sides.map((side) => side.length)) * (WIDE + 8);
  const drawing = blank(length + 140);
  for (const [number, side] of sides.entries()) {
    const y = 4 + number * (HIGH + 6) + (number ? 44 : 0);
    const toMachine = number < 2 ? `M100 ${y + HIGH / 2}V77` : "";
    drawing.labels.push({ x: 84, y: y + HIGH / 2, text: side[0]![0]!.names[0]!, anchor: "end" });
    drawing.shapes.push({ kind: "guide", d: toMachine });
    drawing.shapes.push({ kind: "machine", d: `M93 ${y + HIGH / 2}a7 7 0 1 0 14 0a7 7 0 1 0-14 0` });
    drawing.points.push(...side.map((point, at) => gathered(point, 2, 124 + at * (WIDE + 8), y)));
    drawing.height = Math.max(100, y + HIGH + 4);
  }
  drawing.shapes.push({ kind: "machine", d: "M64 63h64l16 14l-16 14h-64z" });
  drawing.shapes.push({ kind: "track", d: `M152 77h28${arrow(180, 77, 1)}` });
  drawing.labels.push({ x: 190, y: 77, text: both("前进方向", "Forward"), anchor: "start" });
  return drawing;
}

const KINDS = {
  passes,
  diagonal,
  microphones,
  segments: (_table: Table, lines: readonly Line[]) => bands(lines, "soil", 0),
  strips: (_table: Table, lines: readonly Line[]) => bands(lines, "crop", 8),
};

/** Null for a table with no plan, or with one that a later version of the server has added. */
export function draw(table: Table, lines: readonly Line[]): Drawing | null {
  return (table.plan && lines.length && KINDS[table.plan.kind]?.(table, lines)) || null;
}
