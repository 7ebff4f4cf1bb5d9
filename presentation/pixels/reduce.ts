import { middleOf } from "../../kernels/analysis/measurements/measure.ts";
import { cellAt, centreOf } from "../../kernels/discretisation/grid.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import type { Model } from "../../kernels/model/model.ts";
import { linspace, roundUp } from "../../kernels/numbers.ts";
import { trappedIn, type Solution } from "../../kernels/simulation/solution.ts";
import { meetingTime, sourcesOf } from "../../kernels/theory/inTime.ts";
import type { Theory } from "../../kernels/theory/theory.ts";

/** A solution cut down to what pixels can show. Every point is a real cell. */
export interface Reduced {
  t: number;
  x: Float64Array;
  S: Float64Array;
  p: Float64Array;
  /** Where a rock traps: the saturation that is trapped. */
  trapped?: Float64Array;
}

const BUCKETS = 1400;
const OUTER_BUCKETS = 50;

/** How far from x = 0 there is anything to see. */
export function reachOf(model: Model, plan: Plan | null, { limit, classical }: Theory): number {
  const whole = plan?.halfLength ?? Infinity;
  if (!classical || (plan && (model.flow.ends !== "open" || model.plane))) return plan?.halfLength ?? 1;
  const solutions = limit ? [classical, limit] : [classical];
  if (plan && solutions.some((solution) => meetingTime(solution) < model.endTime)) return whole;
  const travel = Math.max(
    ...solutions
      .flatMap(sourcesOf)
      .flatMap(({ at, up, down }) => [up * model.endTime - at, down * model.endTime + at]),
  );
  const width = plan?.width ?? 0;
  return Math.min(roundUp(1.15 * travel + 3 * Math.sqrt(travel * width) + 20 * width || 1), whole);
}

/**
 * Keeps the least and the greatest S of each bucket, so that a shock one cell wide survives. Buckets are
 * fine from `from` to `to` and coarse beyond, and the two cells at x = 0 are always kept.
 */
export function reduce(model: Model, solution: Solution, [from, to]: [number, number]): Reduced {
  const { t, grid, S, p, minSaturation } = solution;
  const [first, last] = [cellAt(grid, from), cellAt(grid, to) + 1];
  const middle = middleOf(solution);
  const edges = Int32Array.from([
    ...linspace(0, first, OUTER_BUCKETS),
    ...linspace(first, last, BUCKETS),
    ...linspace(last, grid.cells, OUTER_BUCKETS),
    ...[1, middle - 1, middle, middle + 1, grid.cells - 1],
  ]).sort();
  const kept: number[] = [];
  for (let n = 1; n < edges.length; n++) {
    if (edges[n] === edges[n - 1]) continue;
    let least = edges[n - 1];
    let greatest = least;
    for (let i = least + 1; i < edges[n]; i++) {
      if (S[i] < S[least]) least = i;
      else if (S[i] > S[greatest]) greatest = i;
    }
    kept.push(Math.min(least, greatest));
    if (least !== greatest) kept.push(Math.max(least, greatest));
  }
  const at = (value: (i: number) => number): Float64Array => new Float64Array(kept).map(value);
  return {
    t,
    x: at((i) => centreOf(grid, i)),
    S: at((i) => S[i]),
    p: at((i) => p[i]),
    trapped: (minSaturation ?? solution.plane?.trapped) && at((i) => trappedIn(model, solution, i)),
  };
}
