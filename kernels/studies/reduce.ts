import type { Model } from "../model/model.ts";
import { linspace, roundUp } from "../numbers.ts";
import { cellAt, centreOf, type Mesh, type Plan } from "../run/mesh.ts";
import type { Theory } from "../theory/limit.ts";
import { speedsOf } from "../theory/waves.ts";

/** A snapshot cut down to what pixels can show. Every point is a real cell. */
export interface Reduced {
  t: number;
  x: Float64Array;
  S: Float64Array;
  p: Float64Array;
}

const BUCKETS = 1400;
const OUTER_BUCKETS = 50;

/** How far from x = 0 there is anything to see. */
export function reachOf(model: Model, plan: Plan | null, { limit, classical }: Theory): number {
  const whole = plan?.halfLength ?? Infinity;
  if (!classical || (plan && model.closed)) return plan?.halfLength ?? 1;
  const speeds = [...classical.waves, ...(limit?.waves ?? [])].flatMap(speedsOf).map(Math.abs);
  const travel = Math.max(0, ...speeds) * model.endTime;
  const width = plan ? plan.dx / plan.peclet : 0;
  return Math.min(roundUp(1.15 * travel + 3 * Math.sqrt(travel * width) + 20 * width || 1), whole);
}

/**
 * Keeps the least and the greatest S of each bucket, so that a shock one cell wide survives. Buckets are
 * fine from `from` to `to` and coarse beyond, and the two cells at x = 0 are always kept.
 */
export function reduce(
  mesh: Mesh,
  { t, S, p }: { t: number; S: ArrayLike<number>; p: ArrayLike<number> },
  [from, to]: [number, number],
): Reduced {
  const [first, last] = [cellAt(mesh, from), cellAt(mesh, to) + 1];
  const middle = mesh.cells / 2;
  const edges = Int32Array.from([
    ...linspace(0, first, OUTER_BUCKETS),
    ...linspace(first, last, BUCKETS),
    ...linspace(last, mesh.cells, OUTER_BUCKETS),
    ...[1, middle - 1, middle, middle + 1, mesh.cells - 1],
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
  const reduced = {
    t,
    x: new Float64Array(kept.length),
    S: new Float64Array(kept.length),
    p: new Float64Array(kept.length),
  };
  kept.forEach((i, n) => {
    reduced.x[n] = centreOf(mesh, i);
    reduced.S[n] = S[i];
    reduced.p[n] = p[i];
  });
  return reduced;
}
