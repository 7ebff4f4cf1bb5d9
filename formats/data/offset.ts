import { extent, round } from "../../kernels/numbers.ts";
import type { RetentionFit, RetentionPoint } from "../../kernels/physics/retention/fitted.ts";

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * A capillary pressure that changes sign is fitted as a retention curve less a constant, the `offset`. That is
 * at least the most negative pressure, and a golden-section search finds by how much more.
 */
export function fitWithOffset(
  points: RetentionPoint[],
  fit: (points: RetentionPoint[]) => RetentionFit,
): RetentionFit {
  const [lowest] = extent(points.map(({ suction }) => suction));
  function at(logarithm: number): RetentionFit {
    const offset = round(-lowest * (1 + Math.exp(logarithm)), 6);
    return { ...fit(points.map((point) => ({ ...point, suction: point.suction + offset }))), offset };
  }
  let [low, high] = [Math.log(1e-4), Math.log(10)];
  const inner = (from: number, to: number): number => from + GOLDEN * (to - from);
  let [left, right] = [at(inner(high, low)), at(inner(low, high))];
  for (let round = 0; round < 20; round++)
    if (left.rmse < right.rmse) {
      high = inner(low, high);
      [left, right] = [at(inner(high, low)), left];
    } else {
      low = inner(high, low);
      [left, right] = [right, at(inner(low, high))];
    }
  return left.rmse < right.rmse ? left : right;
}
