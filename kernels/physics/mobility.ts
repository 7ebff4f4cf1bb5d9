import { clamp } from "../numbers.ts";
import type { Differentiable } from "../scenario/formula.ts";
import { maxSaturationAfter, landTrapped } from "./trapping.ts";

// The flux from its two mobilities, with and without trapping. The theory hands this file exact functions
// and each solver its own tables; wgsl/table.wgsl is the twin.

/** The mobilities k_w and M k_n as functions of S, times the rock's scale of flux. */
export interface Mobilities {
  wetting: Differentiable;
  nonWetting: Differentiable;
}

/** What trapping adds to them. */
export interface Trapping extends Mobilities {
  /** N_t at N_h = 1. */
  most: number;
  /** Rises from 0 at 0 to 1 at 1. */
  returning: Differentiable;
}

/** h = w n/(w + n): the two mobilities in series. */
function series(w: number, n: number): number {
  return w * n > 0 ? (w * n) / (w + n) : 0;
}

/** h′ = (n² w′ + w² n′)/(w + n)². */
function seriesSlope(w: number, n: number, wSlope: number, nSlope: number): number {
  return w + n > 0 ? (n / (w + n)) ** 2 * wSlope + (w / (w + n)) ** 2 * nSlope : 0;
}

/** f = w/(w + n): the wetting phase's share of a total flux. */
function share(w: number, n: number): number {
  return w > 0 ? w / (w + n) : 0;
}

/** f′ = (n w′ − w n′)/(w + n)². */
function shareSlope(w: number, n: number, wSlope: number, nSlope: number): number {
  return w + n > 0 ? (n * wSlope - w * nSlope) / (w + n) ** 2 : 0;
}

/** f while nothing is trapped. */
export function fractionOf({ wetting, nonWetting }: Mobilities): Differentiable {
  return {
    value: (S) => share(wetting.value(S), nonWetting.value(S)),
    slope: (S) => shareSlope(wetting.value(S), nonWetting.value(S), wetting.slope(S), nonWetting.slope(S)),
  };
}

/** Of the way to f = 0 or 1, a face may have this many times as much as the cell upstream of it. */
export const FACE_OVER_MEAN = 2;

/** f at a face, kept so near to the cell upstream that neither fluid leaves a cell that has none. */
export function boundedFraction(atFace: number, upstream: number): number {
  return clamp(atFace, 1 - FACE_OVER_MEAN * (1 - upstream), FACE_OVER_MEAN * upstream);
}

/** h while nothing is trapped. */
export function inSeries({ wetting, nonWetting }: Mobilities): Differentiable {
  return {
    value: (S) => series(wetting.value(S), nonWetting.value(S)),
    slope: (S) => seriesSlope(wetting.value(S), nonWetting.value(S), wetting.slope(S), nonWetting.slope(S)),
  };
}

/** Slopes are taken this far inside [0, 1], where formulas give 0 · ∞. */
export const EDGE = 1e-12;

/**
 * Land's trapping with Killough's scanning permeability, for a point that has been no drier than `minSaturation`.
 * With N = 1 − S and N_h = 1 − minSaturation, k_n = k_n(N_h) · returning((N − N_t)/(N_h − N_t)) below N_h.
 */
export class TrappedFlux implements Trapping {
  readonly wetting: Differentiable;
  readonly nonWetting: Differentiable;
  readonly returning: Differentiable;
  readonly most: number;
  /** d/dS of what `free`, `h` or `fraction` last returned. Solvers need both, and the two share most of their work. */
  slope = NaN;

  /** Land's rule leaves a trace of fluid next to no room. A solver may widen that to `leastSpan`. */
  constructor(
    { wetting, nonWetting, returning, most }: Trapping,
    private readonly leastSpan = 0,
  ) {
    this.wetting = wetting;
    this.nonWetting = nonWetting;
    this.returning = returning;
    this.most = most;
  }

  /** The S at which all the non-wetting fluid that is left is trapped. */
  end(minSaturation: number): number {
    return Math.max(
      maxSaturationAfter(this.most, minSaturation),
      minSaturation + Math.min(this.leastSpan, (1 - minSaturation) / 2),
    );
  }

  /** The mobility of the non-wetting fluid that is still free. It leaves its `slope`. */
  free(S: number, minSaturation: number): number {
    const { nonWetting, returning } = this;
    if (S <= minSaturation) {
      this.slope = nonWetting.slope(S);
      return nonWetting.value(S);
    }
    const end = this.end(minSaturation);
    if (S >= end) return (this.slope = 0);
    const left = (end - S) / (end - minSaturation);
    const atTurn = nonWetting.value(minSaturation);
    this.slope = (-atTurn * returning.slope(clamp(left, EDGE, 1 - EDGE))) / (end - minSaturation);
    return atTurn * returning.value(left);
  }

  /** It leaves its `slope`, which can be far steeper than the main curve's. */
  h(S: number, minSaturation: number): number {
    const w = this.wetting.value(S);
    const n = this.free(S, minSaturation);
    this.slope = seriesSlope(w, n, this.wetting.slope(S), this.slope);
    return series(w, n);
  }

  /** It leaves its `slope`. */
  fraction(S: number, minSaturation: number): number {
    const w = this.wetting.value(S);
    const n = this.free(S, minSaturation);
    this.slope = shareSlope(w, n, this.wetting.slope(S), this.slope);
    return share(w, n);
  }

  speed(S: number, minSaturation: number): number {
    this.h(S, minSaturation);
    return this.slope;
  }
}

/** How much of a point's non-wetting fluid is cut off by now: none at the turn, and N_t at the end. */
export function trappedSaturation(most: number, minSaturation: number, S: number): number {
  const trapped = landTrapped(most, 1 - minSaturation);
  return S > minSaturation && trapped > 0
    ? Math.min((trapped * (S - minSaturation)) / (1 - minSaturation - trapped), 1 - S)
    : 0;
}
