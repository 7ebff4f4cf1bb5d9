import type { BoundaryFace } from "../../discretisation/boundaryFace.ts";
import { clamp } from "../../numbers.ts";
import { INWARD } from "../../physics/boundaryConditions.ts";
import { FULL, WETTING } from "../../physics/hysteresis/law.ts";
import { followCurve, lineariseLaw, snapToReversal } from "./curve.ts";
import { assembleRow } from "./jacobian.ts";
import { type Cell, isJunction } from "./mesh.ts";
import { PivotingSolver } from "./pivoting.ts";
import { headOf } from "./richards.ts";
import { type Discretisation, ROUNDED_INCREMENT, type Step } from "./step.ts";
import { lineariseJunction } from "./twoPhase.ts";

const MOST_ITERATIONS = 14;
/** In tolerances: the error from a wrong branch at which a step has converged. */
const BRANCH_ERROR = 0.03;
/** Upwinding is found afresh in this many iterations, so that it does not depend on the first. After them it only rises, which ends cycles. */
const FRESH_UPWINDING = 3;
/** Plain rounding loses this much in a step for each unit that waves have gone. A share of the run and of the column counts from the start. */
const ROUNDING = { rate: 1e-14, ofRun: 1e-3, ofColumn: 1e-2 };
/** A step that loses more mass than this many times plain rounding has not converged. */
const MOST_IMBALANCE = 100;
/** How far a step may take S beyond its bounds, for `keepWithinBounds` to mend. */
const MOST_SPILL = 0.02;

export interface Outcome {
  iterations: number;
  /** The last correction, worst wrong branch and lost mass, over what they may be: at most 1 if the step converged. */
  residual: number;
  /** The cell with that correction. */
  worst: number;
}

/** A damped Newton's method for a step, in which each linearisation finds its own active set. Every solve conserves mass. */
export class Newton {
  private linear = new PivotingSolver(0);
  boundaries: BoundaryFace[] = [];

  constructor(private readonly discretisation: Discretisation) {}

  solve(step: Step): Outcome {
    const { cells, tolerance } = step;
    const lastCorrection = this.discretisation.lastCorrection(step) * step.problem.coarsening;
    if (this.linear.capacity < cells.length) this.linear = new PivotingSolver(2 * cells.length);
    for (let iterations = 1; ; iterations++) {
      this.linearise(step, iterations);
      const infeasibility = this.linear.solve(
        step,
        () => this.updateBoundaries(step),
        BRANCH_ERROR * tolerance,
      );
      const { largest, worst, offCurve } = this.correct(step);
      if (Number.isNaN(largest)) return { iterations, residual: Infinity, worst };
      const misplaced = Math.max(offCurve, infeasibility);
      let residual = Math.max(largest / lastCorrection, misplaced / BRANCH_ERROR) / tolerance;
      if (residual <= 1) residual = Math.max(residual, this.imbalance(step) / MOST_IMBALANCE);
      if (residual <= 1 || iterations === MOST_ITERATIONS) return { iterations, residual, worst };
    }
  }

  /** What comes in through a boundary, as the last solve took it. */
  inflow({ cells }: Step, boundary: BoundaryFace): number {
    const i = indexBeside(boundary, cells);
    return boundary.inflow(this.linear.dp[i], this.linear.dS[i]);
  }

  private takeIterate({ problem }: Step, cell: Cell, first: boolean): void {
    if (first) {
      this.discretisation.firstIterate(cell);
      if (cell.rock.law.memory > 0 && cell.branch !== FULL) snapToReversal(cell, problem);
      return;
    }
    cell.S = cell.nextS;
    if (cell.branch === FULL && cell.S < cell.full) cell.branch = WETTING;
  }

  /** Takes each cell to its next iterate, and assembles the Jacobian there, in one pass. */
  private linearise(step: Step, iteration: number): void {
    const { cells } = step;
    const { jacobian } = this.linear;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      this.takeIterate(step, cell, iteration === 1);
      cell.rock.evaluate(cell);
      lineariseLaw(cell);
      if (i === 0) continue;
      if (iteration <= FRESH_UPWINDING + 1) cell.top.viscosity = cell.top.upwindWeight = 0;
      if (isJunction(cells[i - 1], cell)) lineariseJunction(step, cells[i - 1], cell);
      else this.discretisation.lineariseFace(step, cells[i - 1], cell);
      if (i > 1) assembleRow(jacobian, step, i - 1);
    }
    for (const boundary of this.boundaries) {
      const cell = cells[indexBeside(boundary, cells)];
      const { p, last, width, branchSlope } = cell;
      boundary.linearise(cell, { p, lastP: last.p, distance: width / 2, head: headOf(cell), branchSlope });
      while (boundary.update(0, 0, 0));
      setBoundaryFlux(boundary, cell);
      assembleRow(jacobian, step, indexBeside(boundary, cells));
    }
  }

  /** Says whether the last solve left either boundary on a wrong branch. */
  private updateBoundaries({ cells, k }: Step): boolean {
    const { dS, dp } = this.linear;
    let moved = false;
    for (const boundary of this.boundaries) {
      const i = indexBeside(boundary, cells);
      if (!boundary.update(dp[i], dS[i], (ROUNDED_INCREMENT * cells[i].width) / k)) continue;
      setBoundaryFlux(boundary, cells[i]);
      moved = true;
    }
    return moved;
  }

  /** Applies the corrections. Finds the largest that counts, and how far in S a cell with memory has ended from its curve. */
  private correct(step: Step): { largest: number; worst: number; offCurve: number } {
    const { cells, problem } = step;
    const { dS, dp } = this.linear;
    let largest = 0;
    let worst = 0;
    let offCurve = 0;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const { S } = cell;
      const within = clamp(S + dS[i], 0, problem.traps ? cell.rock.maxSaturation(cell.minSaturation) : 1);
      cell.nextS = this.discretisation.nextIterate(step, cell, dS[i], dp[i]);
      const change = Math.max(Math.abs(within - S), Math.abs(cell.nextS - S));
      const size = change * cell.errorWeight + Math.max(Math.abs(S + dS[i] - within) - MOST_SPILL, 0);
      cell.S += dS[i];
      cell.p += dp[i];
      cell.dynamicPressure = -this.linear.relaxation(i, dS[i], this.linear.volume(i));
      if (cell.rock.law.memory > 0 && !Number.isNaN(size))
        offCurve = Math.max(offCurve, followCurve(step, cell) * cell.errorWeight);
      if (size <= largest || Number.isNaN(largest)) continue;
      largest = size;
      worst = i;
    }
    return { largest, worst, offCurve };
  }

  /**
   * A solve conserves mass only to the rounding in its corrections, which are vast where a curve is. This is
   * what it has lost, over what plain rounding would.
   */
  private imbalance(step: Step): number {
    const { problem, cells, t } = step;
    let excess = 0;
    for (const boundary of this.boundaries) excess -= step.k * this.inflow(step, boundary);
    for (let i = 0; i < cells.length; i++) excess += cells[i].rock.porosity * step.volumeIncrement(i);
    const stirred = problem.expands ? 1 : ROUNDING.ofColumn * problem.length;
    return Math.abs(excess) / (ROUNDING.rate * (t + ROUNDING.ofRun * problem.endTime + stirred));
  }
}

const indexBeside = ({ side }: BoundaryFace, cells: Cell[]): number =>
  side === "top" ? 0 : cells.length - 1;

function setBoundaryFlux({ side, active }: BoundaryFace, cell: Cell): void {
  const face = side === "top" ? cell.top : cell.bottom;
  face.flux = INWARD[side] * active.value;
  face.bySBelow = side === "top" ? active.byS : 0;
  face.bySAbove = side === "top" ? 0 : -active.byS;
  face.conductanceAbove = face.conductanceBelow = active.byP;
}
