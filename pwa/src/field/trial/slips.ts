/** Likely slips of the finger. This only ever asks, so floats are good enough here. */
import { number, rounded, times } from "../../layout/exact.ts";
import { both } from "../../layout/text.ts";
import type { Field, Text } from "../../layout/types.ts";
import { impossible } from "../../layout/values.ts";

export interface Slip {
  path: string;
  value: string;
  why: Text;
  /** The same digits with the point moved, where that fits. */
  meant: string | null;
}

const ALIKE = 1.6;
const FAR = 5;

const within = (a: number, b: number, factor: number) => a / b <= factor && b / a <= factor && a / b > 0;

/** The median, where most of the values are near it. */
function typical(values: string[]): string | null {
  const sorted = [...values].sort((a, b) => Number(a) - Number(b));
  const median = sorted[sorted.length >> 1] ?? "0";
  const near = sorted.filter((value) => within(Number(value), Number(median), ALIKE));
  return sorted.length >= 3 && near.length * 3 >= sorted.length * 2 ? median : null;
}

/** The same digits, with the point moved `by` places to the right. */
export function shifted(value: string, by: number): string {
  const power = 10n ** BigInt(Math.abs(by));
  const places = (value.split(".")[1]?.length ?? 0) - by;
  return rounded(times(number(value), by > 0 ? [power, 1n] : [1n, power]), Math.max(0, places));
}

/** The odd ones among one field's values, by path. `sure` are values that the tester has confirmed. */
export function slips(field: Field, values: ReadonlyMap<string, string>, sure: readonly string[]): Slip[] {
  const usual = typical([...values.values()]);
  const [low, high] = field.plausible ?? [];
  const plausible = (value: number) => !field.plausible || (value >= Number(low) && value <= Number(high));
  return [...values].flatMap(([path, value]) => {
    const size = Number(value);
    const far = usual !== null && size !== 0 && !within(size, Number(usual), FAR);
    if (!far && plausible(size)) return [];
    if (sure.some((other) => other === value || within(size, Number(other), ALIKE))) return [];
    const why = far
      ? both(`${value} 与其他读数（约 ${usual}）相差很大`, `${value} is far from the others (about ${usual})`)
      : both(`${value} 不在常见范围 ${low}～${high} 内`, `${value} is outside the usual ${low}–${high}`);
    const fitting = [-1, -2, -3, 1, 2]
      .map((by) => shifted(value, by))
      .filter((other) => !impossible(field, other))
      .filter((other) => (far ? within(Number(other), Number(usual), ALIKE) : plausible(Number(other))));
    return [{ path, value, why, meant: fitting.length === 1 ? fitting[0]! : null }];
  });
}

/** A position no better than this may lie in another field. */
const POOR_M = 100;

export function poorFixes(values: ReadonlyMap<string, string>, sure: readonly string[]): Slip[] {
  return [...values].flatMap(([path, value]) => {
    const metres = Number(value.split(",")[2] ?? 0);
    if (metres <= POOR_M || sure.includes(value)) return [];
    const why = both(
      `位置的精度只有 ±${metres} m，请到开阔处重新定位`,
      `The position is good to ±${metres} m only: find it again in the open`,
    );
    return [{ path, value, why, meant: null }];
  });
}
