import type { Cells } from "./cells.ts";
import { isJunction, type AdaptiveProblem, type Resolution } from "./problem.ts";

/** In tolerances: the most that S should change across a cell, and the least jump that a junction is taken to hold. */
const GREATEST_RISE = 100;
const LEAST_JUMP = 10;
/** A soil's profile is read point by point, to four digits, and not as a distance. So it gets this share of the tolerance. */
const SOIL_SHARE = 0.2;
/** A steep start keeps this many of its fine cells to each side, which span its whole descent. */
const DESCENT_CELLS = 30;
/** The width of the cell at a driven end, as a share of the floor, where relaxation keeps S there from the end's own value. */
const LAGGING_END = 1 / 8;
/** A column with ends has at least this many cells. */
const FEWEST_CELLS = 100;
/**
 * How much wider than its neighbour a cell may want to be. It is most where nothing is resolved: beyond the
 * reach of any wave, or among cells wider than a front. A mesh that follows fronts must cross all that it grades.
 */
const GRADING = { expanding: 0.12, following: 0.3, idle: 0.5 };
/** On an expanding mesh, waves reach twice as far as the fastest goes, and this many lengths of diffusion beyond. */
const TAIL = 30;
/** There a cell is wide from this many fronts' widths plus this share of x on, and at this many times that it is idle. */
const WIDE = { fronts: 10, share: 3e-4, idle: 1e3 };

/** The slope across a face of the law's pressure. */
function riseAt({ faces, p, lag }: Cells, f: number): number {
  return (2 * (p[f] - lag[f] - p[f - 1] + lag[f - 1])) / (faces[f + 1] - faces[f - 1]);
}

/** The width at which a straight line misses S by about the tolerance. */
function accurateWidths(
  problem: AdaptiveProblem,
  tolerance: number,
  cells: Cells,
  wanted: Float64Array,
  capillarySlope?: Float64Array,
): void {
  const { count, faces, S, segment, floor } = cells;
  const { usualWidth, segments, expands, refinement } = problem;
  const widest = expands ? Infinity : (faces[count] - faces[0]) / (FEWEST_CELLS * refinement);
  const straight = tolerance * (problem.richards ? SOIL_SHARE : 1);
  // The curvature is smoothed over three cells, so each width is set a turn late.
  let above = 0;
  let bendAbove = 0;
  let bendHere = 0;
  let smoothAbove = false;
  for (let i = 0; i <= count; i++) {
    const smoothBelow = i + 1 < count && !isJunction(problem, segment[i], segment[i + 1]);
    const below = smoothBelow ? (2 * (S[i + 1] - S[i])) / (faces[i + 2] - faces[i]) : 0;
    let bendBelow = smoothAbove && smoothBelow ? Math.abs(below - above) / (faces[i + 1] - faces[i]) : 0;
    // Cells with different pasts differ in S at one pressure. Finer cells would only make more such pasts.
    if (capillarySlope && bendBelow > 0 && segments[segment[i]].rock.law.memory > 0) {
      const turn = Math.abs(riseAt(cells, i + 1) - riseAt(cells, i)) / capillarySlope[i];
      bendBelow = Math.min(bendBelow, (2 * turn) / (faces[i + 1] - faces[i]));
    }
    if (i > 0) {
      const bend = (bendAbove + 2 * bendHere + bendBelow) / 4;
      let accurate = Math.min(
        Math.sqrt(straight / bend),
        (GREATEST_RISE * tolerance * refinement) / Math.abs(above),
      );
      // A cell far wider than a front adds much to the distance, so its error counts in proportion.
      const wide = expands
        ? (WIDE.fronts * usualWidth + WIDE.share * Math.abs(faces[i])) / refinement
        : Infinity;
      if (accurate > wide && accurate < WIDE.idle * wide) accurate = Math.cbrt(wide * accurate * accurate);
      wanted[i - 1] = Math.min(Math.max(accurate, floor[i - 1]), widest);
    }
    above = below;
    smoothAbove = smoothBelow;
    bendAbove = bendHere;
    bendHere = bendBelow;
  }
}

/** A change of rock, or a wet-above-dry jump that hysteresis may hold, passes its flux at first order in its cells. */
function refineJunctions(
  problem: AdaptiveProblem,
  { tolerance, finest }: Resolution,
  { count, faces, S, segment }: Cells,
  wanted: Float64Array,
  t: number,
): void {
  const { segments, expands } = problem;
  for (let f = 1; f < count; f++) {
    if (segment[f - 1] === segment[f]) continue;
    const [{ rock: upper }, { rock: lower, junction, steepStart }] = [
      segments[segment[f - 1]],
      segments[segment[f]],
    ];
    const holds = upper !== lower || (upper.hysteretic && S[f - 1] - S[f] > LEAST_JUMP * tolerance);
    const atJunction = expands || holds || t === 0 ? finest : problem.asked.floor;
    const width = junction ? atJunction : (steepStart ?? Infinity);
    const reach = DESCENT_CELLS * (steepStart ?? 0);
    for (let i = f - 1; i >= 0 && faces[f] - faces[i + 1] <= reach; i--)
      wanted[i] = Math.min(wanted[i], width);
    for (let i = f; i < count && faces[i] - faces[f] <= reach; i++) wanted[i] = Math.min(wanted[i], width);
  }
}

/** What a driven end passes is first order in the cell beside it. */
function refineEnds(
  { driven, overshoots }: AdaptiveProblem,
  { floor }: Resolution,
  { count }: Cells,
  wanted: Float64Array,
): void {
  const width = overshoots ? LAGGING_END * floor : floor;
  if (driven.top) wanted[0] = Math.min(wanted[0], width);
  if (driven.bottom) wanted[count - 1] = Math.min(wanted[count - 1], width);
}

function grade(
  { expands, usualWidth, asked, refinement }: AdaptiveProblem,
  { count, faces }: Cells,
  wanted: Float64Array,
  t: number,
): void {
  const reach = 2 * t + TAIL * (Math.sqrt(usualWidth * t) + asked.finest);
  const usual = (expands ? GRADING.expanding : GRADING.following) / refinement;
  const idle = GRADING.idle / refinement;
  for (let i = 1; i < count; i++) {
    const grading = (expands ? faces[i] > reach : wanted[i - 1] > usualWidth) ? idle : usual;
    wanted[i] = Math.min(wanted[i], wanted[i - 1] + (grading * (faces[i + 1] - faces[i - 1])) / 2);
  }
  for (let i = count - 2; i >= 0; i--) {
    const grading = (expands ? faces[i + 1] < -reach : wanted[i + 1] > usualWidth) ? idle : usual;
    wanted[i] = Math.min(wanted[i], wanted[i + 1] + (grading * (faces[i + 2] - faces[i])) / 2);
  }
}

/** The width that each cell should have at the time t. */
export function wantedWidths(
  problem: AdaptiveProblem,
  resolution: Resolution,
  cells: Cells,
  wanted: Float64Array,
  t = 0,
  capillarySlope?: Float64Array,
): void {
  accurateWidths(problem, resolution.tolerance, cells, wanted, capillarySlope);
  refineJunctions(problem, resolution, cells, wanted, t);
  refineEnds(problem, resolution, cells, wanted);
  grade(problem, cells, wanted, t);
}
