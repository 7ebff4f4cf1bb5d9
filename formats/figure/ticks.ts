import { extent, round } from "../../kernels/numbers.ts";
import { show } from "../../kernels/text.ts";
import type { Axis } from "./figure.ts";

/** Room around the positive values, and never an empty range. */
export function logRange(values: number[]): [number, number] {
  const [low, high] = extent(values.filter((value) => value > 1e-20 && value < 1e20));
  return low <= high ? [low / 1.6, high * 1.6] : [0.1, 10];
}

/** Round values along an axis, at most about `count` of them. */
export function ticksOf({ range: [low, high], log, shown }: Axis, count: number): number[] {
  if (shown) {
    const { offset, scale } = shown;
    return ticksOf({ label: "", range: extent([offset + scale * low, offset + scale * high]) }, count)
      .map((tick) => (tick - offset) / scale)
      .sort((a, b) => a - b);
  }
  if (log) {
    const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
    const mantissas = 3 * Math.log10(high / low) <= count + 2 ? [1, 2, 5] : [1];
    const all = Array.from({ length: last - first + 1 }, (_, i) =>
      mantissas.map((m) => round(m * 10 ** (first + i), 3)),
    )
      .flat()
      .filter((tick) => tick >= low && tick <= high);
    return all.filter((_, i) => i % Math.ceil(all.length / (count + 3)) === 0);
  }
  const rough = (high - low) / Math.max(count, 2);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((m) => m * decade >= 0.8 * rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: length || 0 }, (_, i) => round((first + i) * step, 12) + 0);
}

export function tickLabel({ shown }: Pick<Axis, "shown">, value: number): string {
  return show(shown ? Number((shown.offset + shown.scale * value).toFixed(9)) + 0 : value, 9);
}
