import type { Cells } from "./cells.ts";
import { isBoundary, type AdaptiveProblem, type Resolution } from "./problem.ts";

/** How much wider than its neighbour a cell may want to be. */
const GRADING = 0.12;
/** The same, far beyond where any wave can be. */
const IDLE_GRADING = 0.5;

/** The slope across a face of the law's pressure. */
function riseAt({ faces, p, lag }: Cells, f: number): number {
  return (2 * (p[f] - lag[f] - p[f - 1] + lag[f - 1])) / (faces[f + 1] - faces[f - 1]);
}

/**
 * The width that each cell should have: the one at which a straight line misses S by about the tolerance,
 * no thinner than the floor, and graded away from the finest cells at the boundaries.
 */
export function wantedWidths(
  problem: AdaptiveProblem,
  { tolerance, finest }: Resolution,
  cells: Cells,
  wanted: Float64Array,
  t = 0,
  fall?: Float64Array,
): void {
  const { count, faces, S, stretch, floor } = cells;
  const { usualWidth, finestOnBoundary, stretches, expands } = problem;
  const widest = expands ? Infinity : (faces[count] - faces[0]) / 100;

  // The curvature is smoothed over three cells, so each width is set a turn late.
  let above = 0;
  let bendAbove = 0;
  let bendHere = 0;
  let smoothAbove = false;
  for (let i = 0; i <= count; i++) {
    const smoothBelow = i + 1 < count && !isBoundary(problem, stretch[i], stretch[i + 1]);
    const below = smoothBelow ? (2 * (S[i + 1] - S[i])) / (faces[i + 2] - faces[i]) : 0;
    let bendBelow = smoothAbove && smoothBelow ? Math.abs(below - above) / (faces[i + 1] - faces[i]) : 0;
    // Cells with different pasts differ in S at one pressure. Finer cells would only make more such pasts.
    if (fall && bendBelow > 0 && stretches[stretch[i]].rock.law.memory > 0) {
      const turn = Math.abs(riseAt(cells, i + 1) - riseAt(cells, i)) / fall[i];
      bendBelow = Math.min(bendBelow, (2 * turn) / (faces[i + 1] - faces[i]));
    }
    if (i > 0) {
      const bend = (bendAbove + 2 * bendHere + bendBelow) / 4;
      let accurate = Math.min(Math.sqrt(tolerance / bend), (100 * tolerance) / Math.abs(above));
      // A cell far wider than a front adds much to the distance, so its error counts in proportion.
      const wide = expands ? 10 * usualWidth + 3e-4 * Math.abs(faces[i]) : Infinity;
      if (accurate > wide && accurate < 1e3 * wide) accurate = Math.cbrt(wide * accurate * accurate);
      wanted[i - 1] = Math.min(Math.max(accurate, floor[i - 1]), widest);
    }
    above = below;
    smoothAbove = smoothBelow;
    bendAbove = bendHere;
    bendHere = bendBelow;
  }

  for (let f = 1; f < count; f++) {
    if (isBoundary(problem, stretch[f - 1], stretch[f]))
      wanted[f - 1] = wanted[f] =
        stretches[stretch[f]].from === 0 ? finest : Math.max(finest, finestOnBoundary);
  }
  const reach = expands ? 2 * t + 30 * Math.sqrt(usualWidth * t) + 30 * finest : Infinity;
  for (let i = 1; i < count; i++) {
    const grading = faces[i] > reach ? IDLE_GRADING : GRADING;
    wanted[i] = Math.min(wanted[i], wanted[i - 1] + (grading * (faces[i + 1] - faces[i - 1])) / 2);
  }
  for (let i = count - 2; i >= 0; i--) {
    const grading = faces[i + 1] < -reach ? IDLE_GRADING : GRADING;
    wanted[i] = Math.min(wanted[i], wanted[i + 1] + (grading * (faces[i + 2] - faces[i])) / 2);
  }
}

/**
 * The foot of a front can be infinitely sharp, and would cross any number of thin cells one by one. Where
 * a cell holds the steps back, the floor rises around it: to at most a hundredth of its distance from
 * x = 0, and a fraction of how far capillarity has spread by the time t.
 */
export function raiseFloor(
  { usualWidth, expands }: AdaptiveProblem,
  cells: Cells,
  at: number,
  t: number,
): void {
  if (!expands) return;
  const { count, faces, floor } = cells;
  const raised = Math.min(
    1.03 * Math.max(floor[at], (faces[at + 1] - faces[at]) / 3),
    0.3 * Math.sqrt(usualWidth * t),
  );
  for (let i = 0; i < count; i++) {
    const here = Math.min(raised - 0.002 * Math.abs(faces[i] - faces[at]), 0.01 * Math.abs(faces[i]));
    if (here > floor[i]) floor[i] = here;
  }
}

/** Lets the floors sink back, as the time grows by the share `aged`. */
export function lowerFloors(
  { floor: least, spread }: Resolution,
  { count, faces, floor }: Cells,
  aged: number,
): void {
  for (let i = 0; i < count; i++)
    floor[i] = Math.max(floor[i] * (1 - 0.5 * aged), least, spread * Math.abs(faces[i]));
}
