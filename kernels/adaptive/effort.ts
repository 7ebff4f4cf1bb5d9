import { clamp } from "../numbers.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

/** Cell-solves that an ordinary run may take: about five times the uniform kernel's time on the paper's run. */
const BUDGET = 6e6;
/** The most by which the tolerance may give way. */
const ROUGHEST = 30;
/** A run that takes this many budgets even so is given up. */
const HOPELESS = 4;

/**
 * Keeps a run within its budget of work. Where it falls behind, as on ripples that hysteresis has frozen,
 * the tolerance gives way; the solver then reports where and by how much.
 */
export class Effort {
  spent = 0;
  private roughness = 1;
  private readonly budget: number;

  constructor(
    private readonly problem: AdaptiveProblem,
    landings: number,
  ) {
    this.budget =
      BUDGET * Math.max(1, problem.stretches.length / 4) * problem.refinement ** 3 + 1e4 * landings;
  }

  /** It has loosened its tolerance sixfold, or used its whole budget. */
  get struggling(): boolean {
    return this.roughness > 6 || this.spent > this.budget;
  }

  get hopeless(): boolean {
    return this.spent > HOPELESS * this.budget;
  }

  /** The resolution for the step after the time t. */
  pace(t: number): Resolution {
    const { endTime, expands, asked } = this.problem;
    const decades = Math.log1p(100 * t) / Math.log1p(100 * endTime);
    const done = expands ? decades : (decades + Math.sqrt(t / endTime)) / 2;
    const used = this.spent / (this.budget * (0.1 + 0.9 * done ** 2));
    const r = (this.roughness = clamp(
      this.roughness * (used > 1 ? 1.02 : used < 0.8 ? 0.99 : 1),
      1,
      ROUGHEST,
    ));
    const late = Math.max(used - 1, 0);
    const floor = asked.floor * (expands ? r : Math.sqrt(r) * (1 + late));
    const bluntest = Math.max(300 * asked.finest, expands ? 0 : floor / 3);
    return {
      tolerance: asked.tolerance * r,
      floor,
      finest: asked.finest * (bluntest / asked.finest) ** (Math.log(r) / Math.log(ROUGHEST)),
      stillness: 1 / r,
      spread: expands ? Math.min(1e-5 * (r - 1) ** 2 * (1 + 10 * late), 0.02) : 0,
    };
  }
}
