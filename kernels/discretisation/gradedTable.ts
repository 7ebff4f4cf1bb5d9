import { clamp, intervalOf, linspace } from "../numbers.ts";
import { LEAST_SLOPE } from "../physics/hysteresis/law.ts";
import type { Differentiable } from "../scenario/formula.ts";
import type { Interpolation } from "./interpolation.ts";
import { type RockTable, tabulator } from "./rockTable.ts";
import { MOBILITY, NODE, POTENTIAL, ROW } from "./tableRows.ts";

const BUCKETS = 2048;
/** Nodes closer than this are one, and a slope is taken a tenth of it inside, on its own side of a kink. */
const APART = 1e-10;

/**
 * Cubic Hermite interpolation, because straight pieces would turn a fan into a staircase of shocks. The nodes crowd
 * at both ends, where a fine soil does all its changing, and include every kink.
 */
class GradedCubic implements Interpolation {
  readonly nodes: Float64Array;
  /** The interval in which each bucket starts. */
  private readonly firstIn = new Int32Array(BUCKETS + 1);
  /** Most questions are about the same S as the one before. */
  private last = 0;

  constructor(kinks: number[]) {
    const edges = linspace(0, 1, BUCKETS).map((u) => (u <= 0.5 ? 2 * u ** 2 : 1 - 2 * (1 - u) ** 2));
    const inside = kinks.filter((S) => S > 10 * APART && S < 1 - 10 * APART);
    const all = Float64Array.from([...edges, ...inside]).sort();
    const nodes = (this.nodes = all.filter((S, j) => j === 0 || S - all[j - 1] > APART));
    edges.forEach((S, bucket) => (this.firstIn[bucket] = intervalOf(nodes, S)));
  }

  locate(S: number): number {
    const { nodes, last } = this;
    if (S > nodes[last] && S <= nodes[last + 1]) return last;
    const warped = S < 0.5 ? Math.sqrt(0.5 * S) : 1 - Math.sqrt(0.5 * (1 - S));
    let j = this.firstIn[(warped * BUCKETS) | 0];
    while (S > nodes[j + 1]) j++;
    return (this.last = j);
  }

  fit(f: Differentiable): Float64Array {
    const { nodes } = this;
    const values = nodes.map((S) => Math.max(f.value(S), 0) || 0);
    const coefficients = new Float64Array(4 * (nodes.length - 1));
    for (let j = 0; j + 1 < nodes.length; j++) {
      const width = nodes[j + 1] - nodes[j];
      const chord = (values[j + 1] - values[j]) / width;
      let [from, to] = [f.slope(nodes[j] + APART / 10), f.slope(nodes[j + 1] - APART / 10)];
      // Fritsch and Carlson's (1980) bound keeps a monotone piece monotone, even where a slope is infinite.
      if (!(from * to < 0)) [from, to] = [from, to].map((end) => chord * clamp(end / chord || 0, 0, 3));
      const [square, cube] = [(3 * chord - 2 * from - to) / width, (from + to - 2 * chord) / width ** 2];
      coefficients.set([values[j], from, square, cube], 4 * j);
    }
    return coefficients;
  }
}

/** The tables of the adaptive mesh. A scanning k_n that fell within less than `leastSpan` would be a cliff to Newton's method. */
export const gradedTableOf = tabulator({
  interpolationFor: (kinks) => new GradedCubic(kinks),
  tilt: 1e-3 * LEAST_SLOPE,
  leastSlope: 0,
  leastSpan: 4e-3,
});

/**
 * The S at which S + α h + β Φ, which rises with S, has this value. The search gallops out from `near`, and
 * interpolates linearly between the last two nodes. `near` is a Newton step from `from`, and stands if they share an interval.
 */
export function solveCellBalance(
  { rows, interpolation }: RockTable,
  alpha: number,
  beta: number,
  value: number,
  from: number,
  near: number,
): number {
  const start = interpolation.locate(clamp(near, 0, 1));
  if (from >= rows[ROW * start + NODE] && from <= rows[ROW * (start + 1) + NODE]) return near;
  let low = 0;
  let high = interpolation.nodes.length - 1;
  for (let node = start, stride = 1; high - low > 1; stride *= 2) {
    if (!(node > low && node < high)) node = (low + high) >> 1;
    const row = ROW * node;
    const below = rows[row + NODE] + alpha * rows[row + MOBILITY] + beta * rows[row + POTENTIAL] <= value;
    if (below) low = node;
    else high = node;
    node += below ? stride : -stride;
  }
  const [at, to] = [ROW * low, ROW * high];
  const atLow = rows[at + NODE] + alpha * rows[at + MOBILITY] + beta * rows[at + POTENTIAL];
  const atHigh = rows[to + NODE] + alpha * rows[to + MOBILITY] + beta * rows[to + POTENTIAL];
  return rows[at + NODE] + ((rows[to + NODE] - rows[at + NODE]) * (value - atLow)) / (atHigh - atLow);
}
