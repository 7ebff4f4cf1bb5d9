import { clamp } from "../../numbers.ts";
import { LEAST_SLOPE, type TabulatedCurve } from "../../physics/hysteresis/law.ts";
import type { Differentiable } from "../../scenario/formula.ts";

const BUCKETS = 2048;
/** Nodes closer than this are one, and a slope is taken a tenth of it inside, on its own side of a kink. */
const APART = 1e-10;
/** A flat curve falls at least this fast, so that it has an inverse. */
const FLATTEST = 1e-3 * LEAST_SLOPE;

/** Saturations that crowd at both ends, where a fine soil does all its changing, and include every kink. */
export class Nodes {
  readonly at: Float64Array;
  /** Most questions are about the same S as the one before. */
  private last = 0;
  private readonly firstIn = new Int32Array(BUCKETS + 1);

  constructor(kinks: number[]) {
    const edges = Array.from({ length: BUCKETS + 1 }, (_, b) =>
      2 * b <= BUCKETS ? 2 * (b / BUCKETS) ** 2 : 1 - 2 * (1 - b / BUCKETS) ** 2,
    );
    const all = Float64Array.from([
      ...edges,
      ...kinks.filter((S) => S > 10 * APART && S < 1 - 10 * APART),
    ]).sort();
    this.at = all.filter((S, j) => j === 0 || S - all[j - 1] > APART);
    let j = 0;
    edges.forEach((S, b) => {
      while (j + 2 < this.at.length && this.at[j + 1] <= S) j++;
      this.firstIn[b] = j;
    });
  }

  /** The interval that holds S, for 0 ≤ S ≤ 1. */
  locate(S: number): number {
    const { at, last } = this;
    if (S > at[last] && S <= at[last + 1]) return last;
    const warped = S < 0.5 ? Math.sqrt(0.5 * S) : 1 - Math.sqrt(0.5 * (1 - S));
    let j = this.firstIn[(warped * BUCKETS) | 0];
    while (S > at[j + 1]) j++;
    return (this.last = j);
  }
}

/** A cubic on each interval. Straight pieces would turn a fan into a staircase of shocks. */
export class Cubic {
  /** Four to an interval, for powers of the distance from its first node. */
  private readonly coefficients: Float64Array;
  /** At the nodes. */
  readonly values: Float64Array;

  constructor(
    readonly nodes: Nodes,
    { value, slope }: Differentiable,
    unit: number,
  ) {
    const { at } = nodes;
    const values = (this.values = at.map((S) => Math.max(value(S), 0) / unit || 0));
    this.coefficients = new Float64Array(4 * (at.length - 1));
    for (let j = 0; j + 1 < at.length; j++) {
      const width = at[j + 1] - at[j];
      const chord = (values[j + 1] - values[j]) / width;
      let [from, to] = [slope(at[j] + APART / 10) / unit, slope(at[j + 1] - APART / 10) / unit];
      // Fritsch and Carlson's bound keeps a monotone piece monotone, even where a slope is infinite.
      if (!(from * to < 0)) [from, to] = [from, to].map((end) => chord * clamp(end / chord || 0, 0, 3));
      const [square, cube] = [(3 * chord - 2 * from - to) / width, (from + to - 2 * chord) / width ** 2];
      this.coefficients.set([values[j], from, square, cube], 4 * j);
    }
  }

  value(S: number, j = this.nodes.locate(S)): number {
    const c = this.coefficients;
    const s = S - this.nodes.at[j];
    return Math.max(c[4 * j] + s * (c[4 * j + 1] + s * (c[4 * j + 2] + s * c[4 * j + 3])), 0);
  }

  slope(S: number, j = this.nodes.locate(S)): number {
    const c = this.coefficients;
    const s = S - this.nodes.at[j];
    return c[4 * j + 1] + s * (2 * c[4 * j + 2] + 3 * s * c[4 * j + 3]);
  }

  /** From the first node of interval j up to S. */
  integral(S: number, j: number): number {
    const c = this.coefficients;
    const s = S - this.nodes.at[j];
    return s * (c[4 * j] + s * (c[4 * j + 1] / 2 + s * (c[4 * j + 2] / 3 + (s * c[4 * j + 3]) / 4)));
  }
}

/** A capillary curve, straight between the nodes and always falling. */
export class FallingCurve implements TabulatedCurve {
  readonly values: Float64Array;
  readonly slopes: Float64Array;

  constructor(
    private readonly nodes: Nodes,
    pressures: Float64Array,
    unit: number,
  ) {
    const { at } = nodes;
    // The least slope is added, and not imposed, so that the curve stays continuous.
    this.values = pressures.map((p, j) => p / unit + FLATTEST * (1 - at[j]));
    this.slopes = at
      .subarray(1)
      .map((S, j) => Math.min((this.values[j + 1] - this.values[j]) / (S - at[j]), -FLATTEST));
  }

  value(S: number, j = this.nodes.locate(clamp(S, 0, 1))): number {
    return this.values[j] + this.slopes[j] * (S - this.nodes.at[j]);
  }

  slope(S: number): number {
    return this.slopes[this.nodes.locate(clamp(S, 0, 1))];
  }

  inverse(p: number): number {
    const { values, slopes } = this;
    const { at } = this.nodes;
    let low = 0;
    let high = slopes.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (values[middle] >= p) low = middle;
      else high = middle;
    }
    return clamp(at[low] + (p - values[low]) / slopes[low], at[low], at[high]);
  }
}
