import { longestMemory } from "../../physics/hysteresis/law.ts";
import type { Shortfall } from "../solver.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

/** The work that a run may take, in solves of a plain cell: about nine times the uniform kernel's paper run. */
const BUDGET = 6.5e6;
/** One step with overshoot gets this many, for its fronts stay resolved however far they go. */
const PLATEAUS = 15;
/** That covers this many segments. More bring more fronts, and each time that must be hit costs some steps. */
const SEGMENTS_IN_BUDGET = 10;
const PER_LANDING = 1e4;
/** A change of the ends starts a new wave. */
const PER_CHANGE = 1e5;
/** What trapping multiplies the cost of a solve by, and what memory adds for the root of its words. */
const COST = { trapping: 1.4, memory: 1 / 8 };
/** The share of the budget that the start may use. The rest comes free as the run goes on. */
const UP_FRONT = 0.6;
/** While a run is behind, its tolerance doubles for every this share of the budget, up to `ROUGHEST` times. */
const PER_DOUBLING = 0.04;
const ROUGHEST = 64;
/** A run that takes this many budgets even so is given up. */
const HOPELESS = 4;

/**
 * Sees that a run ends. One that falls behind its budget, as on overshoot that hysteresis freezes into
 * ripples, goes on with coarser cells and steps, and reports that as its `shortfall`.
 */
export class Effort {
  spent = 0;
  resolution: Resolution;
  shortfall: Shortfall | undefined;
  private roughness = 1;
  private reviewAt = 0;
  private readonly budget: number;
  private readonly cost: number;

  constructor(
    private readonly problem: AdaptiveProblem,
    landings: number,
  ) {
    const { segments, traps, asked, periods, expands, overshoots } = problem;
    const refinement = problem.refinement * problem.coarsening;
    const words = longestMemory(segments.map(({ rock }) => rock));
    const oneStep = expands || (segments.length <= 2 && periods.length === 1);
    this.resolution = asked;
    this.cost = (1 + COST.memory * Math.sqrt(words)) * (traps ? COST.trapping : 1);
    this.budget =
      BUDGET *
        (oneStep && overshoots ? PLATEAUS : Math.max(1, segments.length / SEGMENTS_IN_BUDGET)) *
        refinement ** 3 +
      PER_LANDING * landings +
      PER_CHANGE * (periods.length - 1) * refinement ** 3;
  }

  get hopeless(): boolean {
    return this.spent > HOPELESS * this.budget;
  }

  /** Counts the solves of a step from t, which was hardest at x. */
  spend(cellSolves: number, t: number, x: number): void {
    this.spent += this.cost * cellSolves;
    if (this.spent < this.reviewAt) return;
    const { endTime, expands, asked } = this.problem;
    // A mesh that expands takes about as many steps for each decade of time.
    const done = expands ? Math.log1p(t) / Math.log1p(endTime) : t / endTime;
    const behind = this.spent > this.budget * (UP_FRONT + (1 - UP_FRONT) * done);
    const r = (this.roughness = behind
      ? Math.min(2 * this.roughness, ROUGHEST)
      : Math.max(this.roughness / 2, 1));
    const minWidth = asked.minWidth * (expands ? r : Math.sqrt(r));
    this.resolution = {
      tolerance: asked.tolerance * r,
      minWidth,
      // The work on a resolved front grows as 1/δ, so at the roughest even those are drawn wide.
      inFronts: r < ROUGHEST ? asked.inFronts * Math.sqrt(r) : minWidth,
      finest: Math.min(asked.finest * r * r, minWidth),
    };
    this.reviewAt = this.spent + PER_DOUBLING * this.budget;
    if (!behind) return;
    this.shortfall ??= { cause: "budget", t, x, asked: asked.tolerance, used: 0 };
    this.shortfall.used = Math.max(this.shortfall.used, this.resolution.tolerance);
  }
}
