import { DRYING, FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import { findCorner } from "./curve.ts";
import {
  assembleLaw,
  assembleRow,
  JACOBIAN_ROW,
  LAW_P,
  LAW_S,
  LAW_VALUE,
  LAW_VOLUME,
  RELAXATION_S,
  RELAXATION_VOLUME,
  MASS_P,
  MASS_S,
  RESIDUAL,
  VOLUME,
} from "./jacobian.ts";
import type { Cell } from "./mesh.ts";
import { BRANCH_TOLERANCE, ROUNDED_INCREMENT, type Step } from "./step.ts";

/** Pairs of sweeps. Where they do not settle the branches, the linearisation is at fault, and Newton's method goes on. */
const MOST_ROUNDS = 4;
/** An error in pressure below this drives no flux that counts. */
const IDLE_PRESSURE = 1e-3;
const [DOWN, UP] = [1, -1];
/** An eliminated cell has the correction (x, y) − [[a, b], [c, d]] · (that of the next). Cell −1 has the first six floats. */
const FACTOR = 6;

/**
 * Solves a linearised step, in which each cell's law is piecewise linear: full, wetting, at rest, drying.
 *
 * With every cell on a given branch the system is block tridiagonal. `ActiveSet` would then move all the cells on a
 * wrong branch at once, and in these long steps a reversal would cross only a few cells a solve. So here they move one
 * at a time, by principal pivoting (Murty, 1974) within the elimination. With the cells on both sides eliminated, in a
 * twisted factorisation, a cell sees one straight load line, and takes the branch that crosses it. One sweep then
 * carries a reversal any distance. The `pivoting` benchmark shows the storms that fail without it.
 */
export class PivotingSolver {
  /** The corrections. */
  readonly dS: Float64Array;
  readonly dp: Float64Array;
  /** Its rows must be assembled before a solve. */
  readonly jacobian: Float64Array;
  private readonly downward: Float64Array;
  private readonly upward: Float64Array;
  /** 1 for each cell that the last solve left on a wrong branch, or that has pivoted since. */
  private readonly unsettled: Uint8Array;
  /** Where a solve would take a cell: its S, its law's pressure and its V. Then the error in S of its keeping its branch. */
  private readonly trial = { S: NaN, pressure: NaN, volume: NaN, error: NaN };

  constructor(readonly capacity: number) {
    const field = (each: number): Float64Array => new Float64Array(each * (capacity + 2));
    [this.dS, this.dp, this.jacobian] = [field(1), field(1), field(JACOBIAN_ROW)];
    [this.downward, this.upward] = [field(FACTOR), field(FACTOR)];
    this.unsettled = new Uint8Array(capacity);
  }

  /**
   * Finds the corrections, with the branch of each cell and boundary, and returns their infeasibility. A wrong branch
   * can write history or bar the flow for good, so the cells pivot on any; after that, one up to `allowed` stands.
   */
  solve(step: Step, updateBoundaries: () => boolean, allowed: number): number {
    const count = step.cells.length;
    this.eliminate(step, DOWN, false);
    for (let round = 0, pivoted = false; ; round++) {
      this.substituteBack(count);
      const last = round === MOST_ROUNDS;
      if (updateBoundaries()) {
        for (const i of [0, count - 1]) assembleRow(this.jacobian, step, i);
        this.eliminate(step, DOWN, false);
        if (!last) continue;
        this.substituteBack(count);
        return 1;
      }
      const error = this.infeasibility(step);
      if (error <= (pivoted ? allowed : 0) || last) return error;
      pivoted = true;
      this.updateBranches(step);
    }
  }

  private updateBranches(step: Step): void {
    this.eliminate(step, UP, true);
    this.eliminate(step, DOWN, true);
  }

  /** The branch that a cell should try next after the `trial`. */
  private nextBranch(cell: Cell, k: number): number {
    const { trial } = this;
    const { S, pressure } = trial;
    const { branch } = cell;
    const { law } = cell.rock;
    const increment = cell.restsAtZeroRate
      ? trial.volume / (cell.width + Math.abs(cell.top.displacement))
      : S - cell.reversal;
    if (branch === WETTING || branch === DRYING) {
      // Near S = 0 a curve is so steep that rounding in S is any pressure at all.
      const reverses = (law.freezes || law.memory > 0) && (trial.error = branch * increment) > 0;
      if (reverses && trial.error > Math.min(ROUNDED_INCREMENT, IDLE_PRESSURE / cell.line(branch).slope))
        return SCANNING;
    } else {
      if (law.memory > 0) findCorner(cell);
      const wets =
        branch === FULL ? increment > ROUNDED_INCREMENT : pressure < cell.wettingLine.pressureAt(S);
      const side = wets ? WETTING : DRYING;
      const excess = (branch === FULL ? 1 : side) * (pressure - cell.line(side).pressureAt(S));
      if ((trial.error = excess / (cell.line(side).slope + cell.tau / k)) > BRANCH_TOLERANCE) return side;
    }
    return branch !== FULL && (trial.error = S - cell.full) > ROUNDED_INCREMENT ? FULL : branch;
  }

  /** V of cell i after the last solve. It is linear in S, so this is exact. */
  volume(i: number): number {
    const { jacobian, dS } = this;
    const at = JACOBIAN_ROW * i + VOLUME;
    const above = i > 0 ? jacobian[at - 1] * dS[i - 1] : 0;
    return jacobian[at + RESIDUAL] + above + jacobian[at] * dS[i] + jacobian[at + 1] * dS[i + 1];
  }

  /** τ S_t of cell i, to first order in its correction dS, if it takes in this volume. */
  relaxation(i: number, dS: number, volume: number): number {
    const row = JACOBIAN_ROW * i;
    return this.jacobian[row + RELAXATION_VOLUME] * volume + this.jacobian[row + RELAXATION_S] * dS;
  }

  /** The branch that the last solve asks of cell i. */
  private branchAfterSolve({ cells, k }: Step, i: number): number {
    const { dS, dp, trial } = this;
    const cell = cells[i];
    trial.S = cell.S + dS[i];
    trial.volume = this.volume(i);
    trial.pressure = cell.p + dp[i] + this.relaxation(i, dS[i], trial.volume);
    return this.nextBranch(cell, k);
  }

  /** The largest error in S that the corrections make by leaving a cell on a wrong branch. */
  private infeasibility(step: Step): number {
    const { cells } = step;
    let worst = 0;
    for (let i = 0; i < cells.length; i++)
      if ((this.unsettled[i] = Number(this.branchAfterSolve(step, i) !== cells[i].branch)))
        worst = Math.max(worst, this.trial.error * cells[i].errorWeight);
    return worst;
  }

  /** Moves cell i, a branch at a time, to the one that crosses its load line. Says whether it moved. */
  private pivot({ cells, k }: Step, i: number): boolean {
    const { jacobian, trial } = this;
    const cell = cells[i];
    const row = JACOBIAN_ROW * i;
    // The mass and V, in this cell's corrections alone.
    let mass = jacobian[row + MASS_S + RESIDUAL];
    let massByS = jacobian[row + MASS_S];
    let massByP = jacobian[row + MASS_P];
    let volume = jacobian[row + VOLUME + RESIDUAL];
    let volumeByS = jacobian[row + VOLUME];
    let volumeByP = 0;
    for (let side = -1; side <= 1; side += 2) {
      const factors = side < 0 ? this.downward : this.upward;
      const f = FACTOR * (i + side + 1);
      const byS = jacobian[row + MASS_S + side];
      const byP = jacobian[row + MASS_P + side];
      const swept = jacobian[row + VOLUME + side];
      mass += byS * factors[f + 4] + byP * factors[f + 5];
      massByS -= byS * factors[f] + byP * factors[f + 2];
      massByP -= byS * factors[f + 1] + byP * factors[f + 3];
      volume += swept * factors[f + 4];
      volumeByS -= swept * factors[f];
      volumeByP -= swept * factors[f + 1];
    }
    for (let moves = 0; moves <= DRYING - FULL; moves++) {
      const byVolume = jacobian[row + LAW_VOLUME];
      const value = jacobian[row + LAW_VALUE] + byVolume * volume;
      const byS = jacobian[row + LAW_S] + byVolume * volumeByS;
      const byP = jacobian[row + LAW_P] + byVolume * volumeByP;
      const inverse = 1 / (massByS * byP - massByP * byS);
      const dS = (massByP * value - mass * byP) * inverse;
      const dp = (mass * byS - massByS * value) * inverse;
      trial.S = cell.S + dS;
      trial.volume = volume + volumeByS * dS + volumeByP * dp;
      trial.pressure = cell.p + dp + this.relaxation(i, dS, trial.volume);
      const branch = this.nextBranch(cell, k);
      if (branch === cell.branch) return moves > 0;
      cell.branch = branch;
      assembleLaw(jacobian, row, cell);
    }
    return true;
  }

  /** Block elimination, going `way`. With `pivoting`, the factors from the other way must be current. */
  private eliminate(step: Step, way: number, pivoting: boolean): void {
    const { jacobian } = this;
    const count = step.cells.length;
    const factors = way === DOWN ? this.downward : this.upward;
    if (way === UP) factors.fill(0, FACTOR * (count + 1), FACTOR * (count + 2));
    for (let n = 0, i = way === DOWN ? 0 : count - 1, moved = false; n < count; n++, i += way) {
      const row = JACOBIAN_ROW * i;
      // A change of branch spreads from cell to cell. Any other that it upsets is found by the next solve.
      if (pivoting && (moved || this.unsettled[i]) && (moved = this.pivot(step, i))) this.unsettled[i] = 1;
      const byVolume = jacobian[row + LAW_VOLUME];
      const behind = FACTOR * (i - way + 1);
      const behindS = jacobian[row + MASS_S - way];
      const behindP = jacobian[row + MASS_P - way];
      const m11 = jacobian[row + MASS_S] - behindS * factors[behind] - behindP * factors[behind + 2];
      const m12 = jacobian[row + MASS_P] - behindS * factors[behind + 1] - behindP * factors[behind + 3];
      const r1 =
        -jacobian[row + MASS_S + RESIDUAL] - behindS * factors[behind + 4] - behindP * factors[behind + 5];
      const lawBehind = byVolume * jacobian[row + VOLUME - way];
      const m21 = jacobian[row + LAW_S] + byVolume * jacobian[row + VOLUME] - lawBehind * factors[behind];
      const m22 = jacobian[row + LAW_P] - lawBehind * factors[behind + 1];
      const r2 =
        -jacobian[row + LAW_VALUE] -
        byVolume * jacobian[row + VOLUME + RESIDUAL] -
        lawBehind * factors[behind + 4];

      const aheadS = jacobian[row + MASS_S + way];
      const aheadP = jacobian[row + MASS_P + way];
      const lawAhead = byVolume * jacobian[row + VOLUME + way];
      const inverse = 1 / (m11 * m22 - m12 * m21);
      const f = FACTOR * (i + 1);
      factors[f] = (m22 * aheadS - m12 * lawAhead) * inverse;
      factors[f + 1] = m22 * aheadP * inverse;
      factors[f + 2] = (m11 * lawAhead - m21 * aheadS) * inverse;
      factors[f + 3] = -m21 * aheadP * inverse;
      factors[f + 4] = (m22 * r1 - m12 * r2) * inverse;
      factors[f + 5] = (m11 * r2 - m21 * r1) * inverse;
    }
  }

  private substituteBack(count: number): void {
    const { downward, dS, dp } = this;
    dS[count] = 0;
    for (let i = count - 1, x = 0, y = 0; i >= 0; i--) {
      const f = FACTOR * (i + 1);
      dS[i] = downward[f + 4] - downward[f] * x - downward[f + 1] * y;
      y = dp[i] = downward[f + 5] - downward[f + 2] * x - downward[f + 3] * y;
      x = dS[i];
    }
  }
}
