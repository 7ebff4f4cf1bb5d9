import { round } from "../../kernels/numbers.ts";
import { show } from "../../kernels/text.ts";
import type { Axis } from "./figure.ts";

/** Whole decades around the positive values. uPlot hangs on a log range that is empty or touches 0. */
export function logRange(values: number[]): [number, number] {
  const logs = values.filter((value) => value > 1e-20 && value < 1e20).map(Math.log10);
  const low = logs.length > 0 ? Math.floor(Math.min(...logs) - 0.05) : -1;
  return [10 ** low, 10 ** Math.max(Math.ceil(Math.max(...logs) + 0.05), low + 1)];
}

/** Round values along an axis, at most about `count` of them. */
export function ticksOf({ range: [low, high], log }: Axis, count: number): number[] {
  if (log) {
    const [first, last] = [low, high].map((end) => Math.round(Math.log10(end)));
    const decades = Array.from({ length: last - first + 1 }, (_, i) => 10 ** (first + i));
    const all =
      3 * (last - first) <= count ? decades.flatMap((decade) => [decade, 2 * decade, 5 * decade]) : decades;
    const stride = Math.ceil(all.length / (count + 3));
    return all.map((tick) => round(tick, 3)).filter((tick, i) => tick <= high * 1.001 && i % stride === 0);
  }
  const rough = (high - low) / Math.max(count, 2);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((m) => m * decade >= 0.8 * rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: length || 0 }, (_, i) => round((first + i) * step, 12) + 0);
}

export function tickLabel(value: number): string {
  return show(value, 9);
}
