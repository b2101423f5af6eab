import { useComputed } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { t } from "../../i18n.ts";
import { Icon } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { rem } from "./drawing.ts";
import { ICONS, markOf, stateName } from "./marks.ts";

/** Keeps the element in view while the cursor is on it. */
export function useInView<T extends HTMLElement>(current: boolean) {
  const element = useRef<T>(null);
  useEffect(() => {
    if (current) element.current?.scrollIntoView({ block: "nearest", inline: "center" });
  }, [current]);
  return element;
}

/** All but `entry` are plain values, so that of some hundreds of cells only those that change are drawn again. */
interface Props {
  entry: Entry;
  /** One path, or those of a point joined by line breaks. The element's key must be this too. */
  paths: string;
  look: "point" | "grid" | "row" | "chip";
  /** Said to screen readers, where the label does not say it all. */
  name?: string;
  label?: string;
  unit?: string;
  x?: number;
  y?: number;
}

export function CellButton({ entry, paths: joined, look, name, label, unit, x, y }: Props) {
  const paths = joined.split("\n");
  const mark = useComputed(() => markOf(entry, paths));
  const state = useComputed(() => mark.value.state).value;
  const text = useComputed(() => mark.value.text).value;
  const current = useComputed(() => paths.includes(entry.cursor.cell.value?.path ?? "")).value;
  const element = useInView<HTMLButtonElement>(current);
  const go = () => {
    const wanted = paths.find((path) => markOf(entry, [path]).state === state) ?? paths[0]!;
    entry.go(entry.cellAt(wanted));
  };
  const icon = ICONS[state];
  // Hidden text would give each cell two more layers, which the browser searches at every touch.
  const spoken = [name, label, text, text && unit].filter(Boolean).join(" ");
  return (
    <button
      ref={element}
      type="button"
      class={`cell cell-${look}`}
      style={x === undefined ? undefined : { left: rem(x), top: rem(y!) }}
      data-path={paths[0]}
      data-state={state}
      aria-label={spoken + t("，", ", ") + stateName(state)}
      aria-current={current || undefined}
      onClick={go}
    >
      {label && <span class="cell-label">{label} </span>}
      <span class="cell-value" data-long={text.length > 5 || undefined}>
        {text}
        {text && unit && <small> {unit}</small>}
      </span>
      {icon && <Icon name={icon} />}
    </button>
  );
}
