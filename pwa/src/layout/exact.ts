/** Exact arithmetic on fractions: a reading on its limit must not fall outside it by a float's error. */

/** The bottom is positive. */
export type Exact = readonly [top: bigint, bottom: bigint];

export function number(text: string): Exact {
  const [whole = "", decimals = ""] = text.split(".");
  return [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
}

function reduced(top: bigint, bottom: bigint): Exact {
  let [a, b] = [top < 0n ? -top : top, bottom < 0n ? -bottom : bottom];
  while (b) [a, b] = [b, a % b];
  return bottom < 0n ? [-top / a, -bottom / a] : [top / a, bottom / a];
}

export function plus([a, b]: Exact, [c, d]: Exact): Exact {
  return b === d ? [a + c, b] : reduced(a * d + c * b, b * d);
}

export const minus = (left: Exact, [c, d]: Exact): Exact => plus(left, [-c, d]);

export const times = ([a, b]: Exact, [c, d]: Exact): Exact => reduced(a * c, b * d);

export const over = ([a, b]: Exact, [c, d]: Exact): Exact => reduced(a * d, b * c);

export function compare([a, b]: Exact, [c, d]: Exact): number {
  const difference = a * d - c * b;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

export const total = (values: readonly Exact[]): Exact => values.reduce(plus, [0n, 1n]);

export const mean = (values: readonly Exact[]): Exact => over(total(values), [BigInt(values.length), 1n]);

export const least = (values: readonly Exact[]): Exact =>
  values.reduce((a, b) => (compare(b, a) < 0 ? b : a));

export const most = (values: readonly Exact[]): Exact => values.reduce((a, b) => (compare(b, a) > 0 ? b : a));

export const spread = (values: readonly Exact[]): Exact => minus(most(values), least(values));

/** Rounded once, half to even (GB/T 8170). */
export function rounded([top, bottom]: Exact, places: number): string {
  const scaled = (top < 0n ? -top : top) * 10n ** BigInt(places);
  let units = scaled / bottom;
  const twice = 2n * (scaled % bottom);
  if (twice > bottom || (twice === bottom && units % 2n)) units += 1n;
  const digits = String(units).padStart(places + 1, "0");
  const sign = top < 0n && units ? "-" : "";
  return sign + (places ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits);
}

/** To four places, without trailing zeros. */
export const brief = (value: Exact): string => rounded(value, 4).replace(/\.?0*$/, "");
