import type { Differentiable } from "../scenario/formula.ts";

/** How a solver's tables interpolate a function of S: by a polynomial on each interval between two nodes. */
export interface Interpolation {
  nodes: Float64Array;
  /** The interval that holds S, for 0 ≤ S ≤ 1. */
  locate(S: number): number;
  /** Four coefficients to an interval, for the powers of the distance from its first node. f counts as 0 where it is less. */
  fit(f: Differentiable): Float64Array;
}

export const INTERVALS = 4096;
const EQUAL_NODES = Float64Array.from({ length: INTERVALS + 1 }, (_, j) => j / INTERVALS);

/** Straight lines between equally spaced nodes, which a GPU looks up as quickly as the CPU. */
export const LINEAR: Interpolation = {
  nodes: EQUAL_NODES,
  locate: (S) => Math.min((S * INTERVALS) | 0, INTERVALS - 1),
  fit(f) {
    const values = EQUAL_NODES.map((S) => Math.max(f.value(S), 0) || 0);
    const coefficients = new Float64Array(4 * INTERVALS);
    for (let j = 0; j < INTERVALS; j++) {
      coefficients[4 * j] = values[j];
      coefficients[4 * j + 1] = (values[j + 1] - values[j]) * INTERVALS;
    }
    return coefficients;
  },
};

/** A function that an `Interpolation` has fitted, in units of `unit`. */
export class Spline implements Differentiable {
  readonly coefficients: Float64Array;

  constructor(
    private readonly interpolation: Interpolation,
    fitted: Float64Array,
    unit = 1,
  ) {
    this.coefficients = fitted.map((coefficient) => coefficient / unit);
  }

  value(S: number, j = this.interpolation.locate(S)): number {
    const c = this.coefficients;
    const s = S - this.interpolation.nodes[j];
    const value = c[4 * j] + s * (c[4 * j + 1] + s * (c[4 * j + 2] + s * c[4 * j + 3]));
    return value > 0 ? value : 0;
  }

  slope(S: number, j = this.interpolation.locate(S)): number {
    const c = this.coefficients;
    const s = S - this.interpolation.nodes[j];
    return c[4 * j + 1] + s * (2 * c[4 * j + 2] + 3 * s * c[4 * j + 3]);
  }
}
