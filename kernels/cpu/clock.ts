import { clamp } from "../numbers.ts";
import type { Problem } from "../run/problem.ts";
import { SCHEME } from "../run/solver.ts";

/**
 * Variable-step BDF2. With r = dt/dt_prev and d the last change of S,
 *
 *     S_new = S + carry · d + k · rate,    carry = r²/(1 + 2r),    k = dt (1 + r)/(1 + 2r).
 *
 * wgsl/clock.wgsl is its twin.
 */
export class Clock {
  t = 0;
  ratio = 0;
  /** The weight of the last miss in the extrapolation S + r d + curving · miss. */
  curving = 0;
  carry = 0;
  k = 0;
  private dt = 0;
  private wanted: number;
  private end = 0;

  constructor(private readonly problem: Problem) {
    this.wanted = SCHEME.FIRST_STEP * problem.maxStep;
  }

  /** Spreads the time left evenly over whole steps, so that landing needs no sliver of a step. */
  beginStep(landAt: number): void {
    const longest = this.dt > 0 ? Math.min(this.wanted, SCHEME.GREATEST_RATIO * this.dt) : this.wanted;
    const steps = Math.ceil((landAt - this.t) / longest - 1e-3);
    const dt = (landAt - this.t) / Math.max(steps, 1);
    const r = this.dt > 0 ? dt / this.dt : 0;
    this.end = steps > 1 ? this.t + dt : landAt;
    this.dt = dt;
    this.ratio = r;
    this.curving = (SCHEME.CURVING * r * (1 + r)) / 2;
    this.carry = (r * r) / (1 + 2 * r);
    this.k = (dt * (1 + r)) / (1 + 2 * r);
  }

  /** `error` is how far S ended from its extrapolation; `speed` is the fastest wave's, at most 1. */
  endStep(error: number, speed: number): void {
    const { maxStep, errorGoal } = this.problem;
    const accurate = this.dt * Math.max(Math.sqrt(errorGoal / error), 0.5);
    const stable = maxStep / clamp(speed, 1 / SCHEME.GREATEST_STRETCH, 1);
    this.wanted = Math.max(
      Math.min(SCHEME.GROWTH * this.wanted, accurate, stable),
      SCHEME.SHORTEST_STEP * maxStep,
    );
    this.t = this.end;
  }
}
