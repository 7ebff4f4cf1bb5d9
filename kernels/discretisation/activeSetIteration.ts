import { FAILURES } from "../solvers/solver.ts";
import { SCHEME } from "./equalCells.ts";

/** What an update found, as bits. 0 means that the step has converged. */
export const MOVED = 1;
export const WAITING = 2;

export interface ActiveSetRules {
  /** In S: a cell goes this far past the end of its branch before it is looked at. */
  slack: number;
  /** In S: a branch is wrong only if it misstates the increment by more than this. */
  tolerance: number;
  /** Idle cells are released in every this-many-th solve of a step. */
  releaseEvery: number;
  /**
   * Whether the linear solves are direct. Each is then exact from any pressure, and keeps more digits from a moderate
   * one, so p is brought back to the corners.
   */
  direct: boolean;
}

/**
 * The primal–dual active-set method (Hintermüller, Ito and Kunisch, 2002). A law gives a cell's increment as a falling,
 * piecewise linear function of p: see `Response`. With each cell on one branch of it a step is linear. It is solved,
 * each cell on a wrong branch moves to the next, and so on until none does. WGSL version: wgsl/activeSet.wgsl.
 */
export class ActiveSetIteration {
  /** The response bends both ways, so the iteration can cycle. Once it nests, the inner problems are convex, and it cannot. */
  nested = false;
  /** Whether cells wait at the concave corners, until the convex ones have settled. */
  convexOnly = false;
  /** Whether idle cells are to be released after this solve. */
  releasing = false;

  private solves = 1;

  constructor(readonly rules: ActiveSetRules) {}

  /** Counts a solve that found `outcome`, and says whether the step needs another. Most steps take one. */
  repeats(outcome: number, mostSolves: number): boolean {
    if (outcome !== 0 && this.solves === mostSolves) throw FAILURES.stalled();
    const solves = (this.solves = outcome === 0 ? 1 : this.solves + 1);
    this.nested = solves > SCHEME.NEST_AFTER;
    this.convexOnly = this.nested && (outcome & MOVED) !== 0;
    this.releasing = !this.nested && solves % this.rules.releaseEvery === 0;
    return outcome !== 0;
  }
}
