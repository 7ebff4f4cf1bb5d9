import { cellAt, centreOf, widthOf, type Grid } from "../../discretisation/grid.ts";
import type { Plan } from "../../discretisation/plan.ts";
import type { Solution } from "../../simulation/solution.ts";

// As in measure.ts, nothing here may consult the theory.

/** A stretch of steep profile between two gentle ones. */
export interface MeasuredFront {
  /** Where S is half-way between the two sides. */
  position: number;
  above: number;
  below: number;
  /** The distance between the points where S has gone 10% and 90% of the way. */
  width: number;
  speed: number;
}

/** A front ends where its slope has fallen to this share of the steepest. */
const FOOT = 1e-3;
const LEAST_HEIGHT = 5e-3;

/** Where the profile passes `level` near x. */
export function locateLevel({ grid, S }: Solution, level: number, x: number): number {
  const start = cellAt(grid, x);
  for (let reach = 0; reach < S.length; reach++) {
    for (const i of [start + reach, start - reach]) {
      if (i < 0 || i + 1 >= S.length || S[i] === S[i + 1] || (S[i] - level) * (S[i + 1] - level) > 0)
        continue;
      const centre = centreOf(grid, i);
      return centre + ((centreOf(grid, i + 1) - centre) * (level - S[i])) / (S[i + 1] - S[i]);
    }
  }
  return NaN;
}

/**
 * Walks from the steepest face of a front to its foot. Beside a rarefaction the slope never falls that
 * far, and the front ends where the slope stops falling as a front's tail does: by a fixed factor a width.
 */
function footOf(
  grid: Grid,
  slope: (i: number) => number,
  steepest: number,
  step: number,
  bound: number,
): number {
  const peak = slope(steepest);
  let halfWidth = 0;
  let i = steepest;
  for (; i !== bound && slope(i) / peak > FOOT; i += step) {
    const gone = Math.abs(centreOf(grid, i) - centreOf(grid, steepest));
    if (halfWidth === 0 && slope(i) / peak < 0.5) halfWidth = gone;
    const behind = cellAt(grid, centreOf(grid, i) - step * Math.max(halfWidth, widthOf(grid, i)));
    if (halfWidth > 0 && gone >= 1.999 * halfWidth && slope(i) / slope(behind) > 0.75) break;
  }
  return i;
}

/** The steepest front in each half of the column. Its speed is how far its middle level has moved since `earlier`. */
export function measureFronts(plan: Plan, earlier: Solution, later: Solution): MeasuredFront[] {
  const { grid, S } = later;
  const slope = (i: number): number => (S[i + 1] - S[i]) / (centreOf(grid, i + 1) - centreOf(grid, i));
  // What lies this near to x = 0 belongs to the stationary shock.
  const clearance =
    "faces" in grid ? Math.min(10 * plan.usualWidth, (plan.speed * later.t) / 20) : 1.5 * grid.dx;
  return [
    [0, cellAt(grid, -clearance) - 1],
    [cellAt(grid, clearance), grid.cells - 2],
  ].flatMap(([from, to]) => {
    let steepest = from;
    for (let i = from + 1; i < to; i++) {
      const crest = Math.abs(slope(i)) >= Math.max(Math.abs(slope(i - 1)), Math.abs(slope(i + 1)));
      if (crest && (steepest === from || Math.abs(slope(i)) > Math.abs(slope(steepest)))) steepest = i;
    }
    if (steepest === from || slope(steepest) === 0) return [];

    const above = S[footOf(grid, slope, steepest, -1, from)];
    const below = S[footOf(grid, slope, steepest, 1, to) + 1];
    if (Math.abs(above - below) < LEAST_HEIGHT) return [];
    const at = (share: number, solution = later): number =>
      locateLevel(
        solution,
        above + share * (below - above),
        (centreOf(grid, steepest) * solution.t) / later.t,
      );
    const position = at(0.5);
    const speed = (position - at(0.5, earlier)) / (later.t - earlier.t);
    return Number.isFinite(speed)
      ? [{ position, above, below, width: Math.abs(at(0.9) - at(0.1)), speed }]
      : [];
  });
}
