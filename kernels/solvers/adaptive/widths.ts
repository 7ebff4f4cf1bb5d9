import type { Drive } from "../../physics/drive.ts";
import { resolveFronts } from "./fronts.ts";
import { type Cell, isJunction, spacing } from "./mesh.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

// The width that each cell should have.

/** In tolerances: the most that S should change across a cell, and the least jump that a junction is taken to hold. */
const GREATEST_RISE = 100;
const LEAST_JUMP = 10;
/** A steep start keeps this many of its fine cells to each side, which span its whole descent. */
const DESCENT_CELLS = 30;
/** The width of the cell at a driven end, as a share of the least, where relaxation keeps S there from the end's own value. */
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

/** The gradient of the law's pressure between two cells. */
const pressureGradient = (above: Cell, below: Cell): number =>
  (below.p - below.dynamicPressure - above.p + above.dynamicPressure) / spacing(above, below);

/** The width at which linear interpolation misses S by about the tolerance: √(tolerance/|S_xx|). */
function setAccurateWidths(problem: AdaptiveProblem, tolerance: number, cells: Cell[]): void {
  const { usualWidth, expands, refinement, length, spatialShare } = problem;
  const widest = expands ? Infinity : length / (FEWEST_CELLS * refinement);
  // The curvature is smoothed over three cells, so each width is set a turn late.
  let slopeAbove = 0;
  let curvatureAbove = 0;
  let curvatureHere = 0;
  let smoothAbove = false;
  for (let i = 0; i <= cells.length; i++) {
    const smoothBelow = i + 1 < cells.length && !isJunction(cells[i], cells[i + 1]);
    const slopeBelow = smoothBelow ? (cells[i + 1].S - cells[i].S) / spacing(cells[i], cells[i + 1]) : 0;
    let turn = smoothAbove && smoothBelow ? Math.abs(slopeBelow - slopeAbove) : 0;
    // Cells with different pasts differ in S at one pressure. Finer cells would only make more such pasts.
    if (turn > 0 && cells[i].rock.law.memory > 0 && cells[i].capillarySlope > 0) {
      const inPressure = pressureGradient(cells[i], cells[i + 1]) - pressureGradient(cells[i - 1], cells[i]);
      turn = Math.min(turn, (2 * Math.abs(inPressure)) / cells[i].capillarySlope);
    }
    const curvatureBelow = turn > 0 ? turn / (cells[i].bottom.x - cells[i].top.x) : 0;
    if (i > 0) {
      const cell = cells[i - 1];
      const curvature = (curvatureAbove + 2 * curvatureHere + curvatureBelow) / 4;
      let accurate = Math.min(
        Math.sqrt((spatialShare * tolerance) / curvature),
        (GREATEST_RISE * tolerance * refinement) / Math.abs(slopeAbove),
      );
      // A cell far wider than a front adds much to the distance, so its error counts in proportion.
      const wide = expands
        ? (WIDE.fronts * usualWidth + WIDE.share * Math.abs(cell.bottom.x)) / refinement
        : Infinity;
      if (accurate > wide && accurate < WIDE.idle * wide) accurate = Math.cbrt(wide * accurate * accurate);
      cell.wantedWidth = Math.min(Math.max(accurate, cell.minWidth), widest);
    }
    slopeAbove = slopeBelow;
    smoothAbove = smoothBelow;
    curvatureAbove = curvatureHere;
    curvatureHere = curvatureBelow;
  }
}

function narrow(cell: Cell, width: number): void {
  if (width < cell.wantedWidth) cell.wantedWidth = width;
}

/** A change of rock, or a wet-above-dry jump that hysteresis may hold, passes its flux at first order in its cells. */
function refineJunctions(
  { expands, asked }: AdaptiveProblem,
  { tolerance, finest }: Resolution,
  cells: Cell[],
  t: number,
): void {
  for (let f = 1; f < cells.length; f++) {
    if (cells[f - 1].segment === cells[f].segment) continue;
    const [above, below] = [cells[f - 1], cells[f]];
    const { junction, steepStart } = below.segment;
    const holds =
      above.rock !== below.rock || (above.rock.hysteretic && above.S - below.S > LEAST_JUMP * tolerance);
    const width = junction
      ? expands || holds || t === 0
        ? finest
        : asked.minWidth
      : (steepStart ?? Infinity);
    const reach = DESCENT_CELLS * (steepStart ?? 0);
    for (let i = f - 1; i >= 0 && below.top.x - cells[i].bottom.x <= reach; i--) narrow(cells[i], width);
    for (let i = f; i < cells.length && cells[i].top.x - below.top.x <= reach; i++) narrow(cells[i], width);
  }
}

function grade({ expands, usualWidth, asked, refinement }: AdaptiveProblem, cells: Cell[], t: number): void {
  const reach = 2 * t + TAIL * (Math.sqrt(usualWidth * t) + asked.finest);
  const usual = (expands ? GRADING.expanding : GRADING.following) / refinement;
  const idle = GRADING.idle / refinement;
  for (let i = 1; i < cells.length; i++) {
    const { wantedWidth, bottom } = cells[i - 1];
    const grading = (expands ? bottom.x > reach : wantedWidth > usualWidth) ? idle : usual;
    narrow(cells[i], wantedWidth + grading * spacing(cells[i - 1], cells[i]));
  }
  for (let i = cells.length - 2; i >= 0; i--) {
    const { wantedWidth, top } = cells[i + 1];
    const grading = (expands ? top.x < -reach : wantedWidth > usualWidth) ? idle : usual;
    narrow(cells[i], wantedWidth + grading * spacing(cells[i], cells[i + 1]));
  }
}

/** Sets each cell's `wantedWidth` at the time t. */
export function setWantedWidths(
  problem: AdaptiveProblem,
  resolution: Resolution,
  cells: Cell[],
  t: number,
  drive: Drive,
): void {
  const { driven, overshoots } = problem;
  if (overshoots) resolveFronts(problem, resolution, cells, drive);
  setAccurateWidths(problem, resolution.tolerance, cells);
  refineJunctions(problem, resolution, cells, t);
  // What a driven end passes is first order in the cell beside it.
  const atEnd = ((overshoots ? LAGGING_END : 1) * resolution.minWidth) / problem.coarsening;
  if (driven.top) narrow(cells[0], atEnd);
  if (driven.bottom) narrow(cells[cells.length - 1], atEnd);
  grade(problem, cells, t);
}
