import type { StepController } from "../discretisation/stepControl.ts";
import type { Period, Side } from "../physics/boundaryConditions.ts";
import { LIMITS } from "../scenario/limits.ts";
import { type Between, type Sliced, until } from "../slices.ts";
import { FAILURES, type Readout, type Solver, type Work } from "./solver.ts";

/** What the CPU's solvers have in common: the loop over steps, and the account of what crosses the boundaries. */
export abstract class CpuSolver implements Solver {
  readonly backend = "cpu";
  readonly work: Work = { steps: 0, solves: 0 };
  /** The wetting fluid that has come in through each end so far, and in the last step. */
  readonly admitted: Record<Side, number> = { top: 0, bottom: 0 };
  private readonly lastAdmitted: Record<Side, number> = { top: 0, bottom: 0 };

  private unfinished: Sliced | undefined;

  constructor(protected readonly controller: StepController) {}

  get t(): number {
    return this.controller.t;
  }

  advance(landAt: number, pauseAt: number, sliceMs: number): void {
    const deadline = performance.now() + sliceMs;
    do {
      if (!this.unfinished && ++this.work.steps > LIMITS.steps) throw FAILURES.tooLong();
      this.unfinished ??= this.step(landAt);
      if (!this.unfinished) continue;
      // It returns at the end of a sliced step, so that whenever t has moved the cells can be read.
      if (until(deadline, this.unfinished).done) this.unfinished = undefined;
      return;
    } while (this.t < Math.min(landAt, pauseAt) && performance.now() < deadline);
  }

  dispose(): void {
    // The garbage collector frees all that a solver holds.
  }

  abstract change(period: Period): void;
  abstract read(between?: Between): Readout | Promise<Readout>;
  protected abstract step(landAt: number): Sliced | undefined;

  /** Integrates an inflow over the step by BDF2, as for a cell, so that the mass balances to rounding. */
  protected admit(side: Side, inflow: number): void {
    const { historyWeight, k } = this.controller;
    this.admitted[side] += this.lastAdmitted[side] = historyWeight * this.lastAdmitted[side] + k * inflow;
  }

  /** Takes a volume back from what the last step admitted. */
  protected turnAway(side: Side, volume: number): void {
    this.admitted[side] -= volume;
    this.lastAdmitted[side] -= volume;
  }
}
