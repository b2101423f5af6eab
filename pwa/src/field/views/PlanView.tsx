import { useComputed } from "@preact/signals";
import { say, t } from "../../i18n.ts";
import { join } from "../../layout/text.ts";
import type { Entry } from "../entry/entry.ts";
import { lineOf } from "../entry/walk.ts";
import { CellButton } from "./CellButton.tsx";
import { draw, rem, type Drawing } from "./drawing.ts";

function Ground({ width, height, shapes, labels }: Drawing) {
  return (
    <svg viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
      {shapes.map(({ kind, d }, at) => (
        <path key={at} class={`plan-${kind}`} d={d} />
      ))}
      {labels.map(({ x, y, text, anchor }, at) => (
        <text key={at} x={x} y={y} text-anchor={anchor}>
          {say(text)}
        </text>
      ))}
    </svg>
  );
}

/** The cells of the point at which the tester stands, where it has several. */
function PointCells({ entry, drawing }: { entry: Entry; drawing: Drawing }) {
  const here = entry.cursor.cell.value?.path;
  const point = drawing.points.find((each) => each.cells.some(({ path }) => path === here));
  const cells = entry.cursor.walk.value.cells.filter((cell) => point?.cells.includes(cell));
  if (cells.length < 2) return null;
  const names = cells.map((cell) => lineOf(entry.cursor.walk.value, cell)?.names ?? []);
  const differs = (depth: number) => names.some((each) => each[depth]?.zh !== names[0]![depth]?.zh);
  const manyFields = cells.some(({ field }) => field !== cells[0]!.field);
  return (
    <div class="plan-cells">
      {cells.map(({ path, field }, at) => {
        const label = join(
          [...names[at]!.filter((_, depth) => differs(depth)), ...(manyFields ? [field.label] : [])],
          " ",
        );
        return <CellButton key={path} entry={entry} paths={path} look="chip" label={say(label)} />;
      })}
    </div>
  );
}

/** `alone` is set while no grid is shown beside it. */
export function PlanView({ entry, alone }: { entry: Entry; alone: boolean }) {
  const { table, cursor } = entry;
  const drawing = useComputed(() => draw(table, cursor.walk.value.lines)).value;
  if (!drawing) return null;
  return (
    <figure class="plan" aria-label={t("测点示意图", "Sampling plan")}>
      <div class="plan-scroll">
        <div class="plan-ground" style={{ width: rem(drawing.width) }}>
          <Ground {...drawing} />
          {drawing.points.map(({ x, y, name, tag, cells }) => {
            const paths = cells.map((cell) => cell.path).join("\n");
            return (
              <CellButton
                key={paths}
                entry={entry}
                paths={paths}
                look="point"
                name={say(name)}
                label={say(tag)}
                x={x}
                y={y}
              />
            );
          })}
        </div>
      </div>
      {table.plan?.caption && <p class="muted small">{say(table.plan.caption)}</p>}
      {alone && <PointCells entry={entry} drawing={drawing} />}
    </figure>
  );
}
