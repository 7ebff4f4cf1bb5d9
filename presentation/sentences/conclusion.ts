import type { Comparison } from "../../kernels/analysis/verification/report.ts";
import { isWaveless } from "../../kernels/model/flow.ts";
import type { Model } from "../../kernels/model/model.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show } from "../../kernels/text.ts";

/** The slope of log error against log dx, by least squares. Null without two meshes. */
export function orderOf(sizes: number[], errors: (number | null)[]): number | null {
  const [x, y] = [sizes, errors].map((values) => values.map((value) => Math.log(value ?? NaN)));
  const mean = x.reduce((sum, each) => sum + each) / x.length;
  const spread = x.reduce((sum, each) => sum + (each - mean) ** 2, 0);
  const order = x.reduce((sum, each, n) => sum + (each - mean) * y[n], 0) / spread;
  return spread > 1e-4 && Number.isFinite(order) ? order : null;
}

export interface Evidence {
  /** Of the finest file, at the last time that all share. */
  finest: Comparison;
  /** Its distance from the run with neither hysteresis nor trapping, and from the next finest file. */
  plain: number | null;
  fromCoarser: number | null;
  order: number | null;
  /** Between the two finest meshes alone. */
  lastOrder: number | null;
  limitOrder: number | null;
}

/** Below this order a distance has stopped falling. */
const STALLED = 0.25;
/** One solution is clearly nearer than another at this share of its distance. */
const NEARER = 0.5;

/** What the files converge to, in a sentence. */
export function conclude(
  { scales, flow }: Model,
  { finest, plain, fromCoarser, order, lastOrder, limitOrder }: Evidence,
): string {
  const far = (distance: number): string => withUnit(distance, scales.units?.length, 2);
  const { run, limit, classical, shocks } = finest;
  const own = run ?? limit;
  if (own === null) return "There is neither a run nor a limit to compare with.";
  const target = run === null ? "the limit" : "the lab's run";
  const fromClassical = Math.min(plain ?? Infinity, classical ?? Infinity);
  const isClassical = fromClassical < NEARER * Math.min(own, limit ?? Infinity);
  const without = `the classical solution, without hysteresis or trapping${shocks.length > 0 ? `, where a shock should stand at x = ${withUnit(shocks[0].x, scales.units?.length)}` : ""}`;
  const distances = `${far(fromClassical)} from that and ${far(own)} from ${target}`;
  if (order === null || fromCoarser === null)
    return isClassical
      ? `It lies near ${without}: ${distances}.`
      : `It is ${far(own)} from ${target}. Results on finer meshes would give its order.`;
  if (isClassical) return `It converges to another solution: ${without}. The finest mesh is ${distances}.`;
  if (
    !isWaveless(flow) &&
    run !== null &&
    limit !== null &&
    limit < NEARER * run &&
    (limitOrder ?? 0) > STALLED
  )
    return `It converges to the limit δ → 0, at order ${show(limitOrder ?? NaN)}, and not to the solution at this δ: is its capillary pressure left out?`;
  if ((lastOrder ?? 0) > STALLED)
    return `It converges to ${target} at order ${show(order)}. The finest mesh is ${far(own)} from it.`;
  return fromCoarser < NEARER * own
    ? `It converges to another solution: the two finest meshes are ${far(fromCoarser)} apart, but stay ${far(own)} from ${target}.`
    : `It does not converge on these meshes: the finest is ${far(own)} from ${target}, and ${far(fromCoarser)} from the next.`;
}
