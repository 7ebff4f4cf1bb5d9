export type RealFunction = (x: number) => number;

export function clamp(x: number, low: number, high: number): number {
  return x < low ? low : x > high ? high : x;
}

/** `intervals + 1` evenly spaced points, with both ends exact. */
export function linspace(from: number, to: number, intervals: number): number[] {
  const points: number[] = [];
  for (let i = 0; i < intervals; i++) points.push(from + ((to - from) * i) / intervals);
  points.push(to);
  return points;
}

/**
 * Where `passed` turns from false to true on the way from `from` to `to`. Bisection needs no
 * continuity, so it finds kinks and vertical scanning curves as well as roots.
 */
export function bisect(from: number, to: number, passed: (x: number) => boolean, halvings = 52): number {
  for (let i = 0; i < halvings; i++) {
    const middle = (from + to) / 2;
    if (passed(middle)) to = middle;
    else from = middle;
  }
  return (from + to) / 2;
}

/** The i with xs[i] ≤ x < xs[i + 1], kept within the table. `xs` ascends. */
export function intervalOf(xs: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = xs.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** Linear interpolation, constant beyond the ends. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  if (x <= xs[0]) return ys[0];
  if (x >= xs[xs.length - 1]) return ys[xs.length - 1];
  const i = intervalOf(xs, x);
  return ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
}

/** Least and greatest finite value. Unlike `Math.min(...values)`, safe for a million of them. */
export function extent(values: Iterable<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

export function round(x: number, digits: number): number {
  return Number(x.toPrecision(digits));
}

const ROUND_MANTISSAS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

/** The nearest number at or above x > 0 that a person would have chosen. */
export function roundUp(x: number): number {
  const decade = 10 ** Math.floor(Math.log10(x));
  return round((ROUND_MANTISSAS.find((m) => m * decade >= x * (1 - 1e-9)) ?? 10) * decade, 12);
}

/** The nearest number at or below x > 0 that a person would have chosen. */
export function roundDown(x: number): number {
  const decade = 10 ** Math.floor(Math.log10(x));
  return round((ROUND_MANTISSAS.findLast((m) => m * decade <= x * (1 + 1e-9)) ?? 1) * decade, 12);
}

/** The midpoints of `count` equal intervals. */
export function midpoints(from: number, to: number, count: number): number[] {
  const half = (to - from) / (2 * count);
  return linspace(from + half, to - half, count - 1);
}
