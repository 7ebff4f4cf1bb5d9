import { clamp } from "../numbers.ts";
import type { Differentiable } from "../scenario/formula.ts";
import { landTrapped, maxSaturationAfter } from "./trapping.ts";

// The flux h and the fractional flow f from the mobilities of the two phases (Mitra and van Duijn, eq. (2.3)), with and
// without trapping. The theory passes exact functions, and the solvers their tables. WGSL version: wgsl/rockTable.wgsl.

/** The mobilities w = k_w and n = M k_n as functions of S, times the rock's scale of flux. */
export interface Mobilities {
  wetting: Differentiable;
  nonWetting: Differentiable;
}

/** A function's value at one S, with its derivative there. */
export interface Tangent {
  value: number;
  slope: number;
}

const tangentOf = (f: Differentiable, S: number): Tangent => ({ value: f.value(S), slope: f.slope(S) });

/** h = w n/(w + n): the two mobilities in series. */
export function series(w: number, n: number): number {
  return w * n > 0 ? (w * n) / (w + n) : 0;
}

/** h′ = (n² w′ + w² n′)/(w + n)². */
export function seriesSlope(w: number, n: number, wSlope: number, nSlope: number): number {
  return w + n > 0 ? (n / (w + n)) ** 2 * wSlope + (w / (w + n)) ** 2 * nSlope : 0;
}

/** f = w/(w + n): the wetting phase's share of a total flux. */
export function fractionalFlow(w: number, n: number): number {
  return w > 0 ? w / (w + n) : 0;
}

/** f′ = (n w′ − w n′)/(w + n)². */
export function fractionalFlowSlope(w: number, n: number, wSlope: number, nSlope: number): number {
  return w + n > 0 ? (n * wSlope - w * nSlope) / (w + n) ** 2 : 0;
}

function combined(
  { wetting, nonWetting }: Mobilities,
  value: typeof series,
  slope: typeof seriesSlope,
): Differentiable {
  return {
    value: (S) => value(wetting.value(S), nonWetting.value(S)),
    slope: (S) => slope(wetting.value(S), nonWetting.value(S), wetting.slope(S), nonWetting.slope(S)),
  };
}

/** h(S) and f(S) while nothing is trapped. */
export const inSeries = (phases: Mobilities): Differentiable => combined(phases, series, seriesSlope);
export const fractionOf = (phases: Mobilities): Differentiable =>
  combined(phases, fractionalFlow, fractionalFlowSlope);

/** Slopes are taken this far inside [0, 1], where formulas give 0 · ∞. */
export const EDGE = 1e-12;

/**
 * Land's (1968) trapping with Killough's (1976) scanning permeability, for a point whose least S so far is
 * `minSaturation`. With N = 1 − S and N_h = 1 − minSaturation, k_n = k_n(N_h) · returning((N − N_t)/(N_h − N_t)).
 */
export class TrappedFlux {
  /**
   * `returning` rises from 0 at 0 to 1 at 1, and `most` is N_t at N_h = 1. Land's rule leaves a trace of fluid next to
   * no room, which a solver may widen to `leastSpan`.
   */
  constructor(
    private readonly phases: Mobilities,
    readonly returning: Differentiable,
    readonly most: number,
    private readonly leastSpan = 0,
  ) {}

  /** The S at which all the non-wetting fluid that is left is trapped. */
  end(minSaturation: number): number {
    const widened = minSaturation + Math.min(this.leastSpan, (1 - minSaturation) / 2);
    return Math.max(maxSaturationAfter(this.most, minSaturation), widened);
  }

  /** The mobility of the non-wetting fluid that is still free. */
  free(S: number, minSaturation: number): Tangent {
    const { phases, returning } = this;
    if (S <= minSaturation) return tangentOf(phases.nonWetting, S);
    const end = this.end(minSaturation);
    if (S >= end) return { value: 0, slope: 0 };
    const left = (end - S) / (end - minSaturation);
    const atTurn = phases.nonWetting.value(minSaturation);
    return {
      value: atTurn * returning.value(left),
      slope: (-atTurn * returning.slope(clamp(left, EDGE, 1 - EDGE))) / (end - minSaturation),
    };
  }

  h(S: number, minSaturation: number): number {
    return series(this.phases.wetting.value(S), this.free(S, minSaturation).value);
  }

  /** u f + g h, whose slope can be far steeper than on the main curve. */
  flux(S: number, minSaturation: number, total: number, gravity: number): Tangent {
    const [w, n] = [tangentOf(this.phases.wetting, S), this.free(S, minSaturation)];
    return {
      value: gravity * series(w.value, n.value) + total * fractionalFlow(w.value, n.value),
      slope:
        gravity * seriesSlope(w.value, n.value, w.slope, n.slope) +
        (total && total * fractionalFlowSlope(w.value, n.value, w.slope, n.slope)),
    };
  }
}

/** How much of a point's non-wetting fluid is cut off by now: none at the turn, and N_t at the end. */
export function trappedSaturation(most: number, minSaturation: number, S: number): number {
  const trapped = landTrapped(most, 1 - minSaturation);
  return S > minSaturation && trapped > 0
    ? Math.min((trapped * (S - minSaturation)) / (1 - minSaturation - trapped), 1 - S)
    : 0;
}
