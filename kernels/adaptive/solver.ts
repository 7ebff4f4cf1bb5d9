import { Stuck, type Fields, type Place, type Shortfall, type Solver, type Work } from "../run/solver.ts";
import { canForget, withoutPasts } from "./forget.ts";
import type { AdaptiveProblem } from "./problem.ts";
import { Stepper } from "./stepper.ts";

/** The adaptive mesh as a `Solver`. Where the cells' pasts hold it back, it starts again without them. */
export class AdaptiveSolver implements Solver {
  readonly backend = "cpu";
  readonly work: Work = { steps: 0, solves: 0 };
  forgot: Place | undefined;
  private stepper: Stepper;
  private spentBefore = 0;

  /** `landings` is how many times it must hit exactly. */
  constructor(
    private readonly problem: AdaptiveProblem,
    private readonly landings = 1,
  ) {
    this.stepper = new Stepper(problem, landings, this.work);
  }

  get t(): number {
    return this.stepper.t;
  }

  get shortfall(): Shortfall | undefined {
    return this.stepper.shortfall;
  }

  /** Its work so far, in the cell-solves of `Effort`. */
  get spent(): number {
    return this.spentBefore + this.stepper.effort.spent;
  }

  advance(landAt: number, pauseAt: number, sliceMs: number): void {
    const deadline = performance.now() + sliceMs;
    do this.step(landAt);
    while (this.t < Math.min(landAt, pauseAt) && performance.now() < deadline);
  }

  read(): Fields {
    return this.stepper.read();
  }

  dispose(): void {
    // The garbage collector frees typed arrays.
  }

  private step(landAt: number): void {
    const { stepper } = this;
    if (this.forgot || !canForget(this.problem)) return stepper.step(landAt);
    try {
      stepper.step(landAt);
      if (!stepper.effort.struggling) return;
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
    }
    // It catches up at once, so that time never runs backwards and a failure keeps the last good frame.
    const fresh = new Stepper(withoutPasts(this.problem), this.landings, this.work);
    while (fresh.t < stepper.t) fresh.step(stepper.t);
    this.forgot = { t: stepper.t, x: stepper.hardest };
    this.spentBefore = stepper.effort.spent;
    this.stepper = fresh;
  }
}
