import { bisect, linspace, type RealFunction } from "../numbers.ts";
import type { Model } from "../model/model.ts";
import { centreOf, type Plan } from "../run/mesh.ts";

/** The saturations between which a closed column can rest, at each x. */
export interface RestingBand {
  x: number[];
  /** On the imbibition curve, and on the drainage curve. */
  driest: number[];
  wettest: number[];
}

/** The pressure at x = 0 of the hydrostatic line p = p_0 − x/δ that a nearly resting column lies on. */
export function hydrostaticLevel(
  { fluids, delta }: Model,
  x: ArrayLike<number>,
  S: ArrayLike<number>,
  p: ArrayLike<number>,
): number {
  // Weighted by mobility: where a fluid is nearly absent, the column takes for ever to become hydrostatic.
  let sum = 0;
  let weights = 0;
  for (let i = 0; i < x.length; i++) {
    const weight = fluids.flux.h(S[i]);
    sum += weight * (p[i] + x[i] / delta);
    weights += weight;
  }
  return sum / weights;
}

/** At rest no flux passes, so p_x = −1/δ, and hysteresis allows any S with p_i(S) ≤ p ≤ p_d(S). */
export function restingBand({ fluids: { capillary }, delta }: Model, plan: Plan, level: number): RestingBand {
  const x = linspace(centreOf(plan, 0), centreOf(plan, plan.cells - 1), 400);
  const along = (curve: RealFunction): number[] =>
    x.map((at) => bisect(0, 1, (S) => curve(S) <= level - at / delta, 14));
  return { x, driest: along(capillary.imbibition), wettest: along(capillary.drainage) };
}
