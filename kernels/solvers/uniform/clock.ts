import { bdf2Step } from "../../discretisation/stepControl.ts";
import { SCHEME, type Stepping } from "../solver.ts";

/** The uniform kernel's steps in time. wgsl/steps.wgsl is its twin. */
export class Clock {
  ratio = 0;
  /** The weight of the last bend in the extrapolation S + r d + curving · bend. */
  curving = 0;
  carry = 0;
  k = 0;
  dt = 0;
  private wanted: number;
  private end = 0;

  constructor(
    private readonly problem: Stepping,
    public t = 0,
  ) {
    this.wanted = SCHEME.FIRST_STEP * problem.maxStep;
  }

  restart(): void {
    this.dt = 0;
    this.wanted = SCHEME.FIRST_STEP * Math.max(this.wanted, this.problem.maxStep);
  }

  beginStep(landAt: number): void {
    const longest = this.dt > 0 ? Math.min(this.wanted, SCHEME.GREATEST_RATIO * this.dt) : this.wanted;
    const { dt, end, ratio, carry, k } = bdf2Step(this.t, landAt, longest, this.dt);
    this.end = end;
    this.dt = dt;
    this.ratio = ratio;
    this.curving = (SCHEME.CURVING * ratio * (1 + ratio)) / 2;
    this.carry = carry;
    this.k = k;
  }

  /** `error` is how far S ended from its extrapolation; `speed` is the fastest wave's. */
  endStep(error: number, speed: number): void {
    const { maxStep, errorGoal, growth } = this.problem;
    const accurate = this.dt * Math.max(Math.sqrt(errorGoal / error), 0.5);
    const stable = maxStep / Math.max(speed, 1 / SCHEME.GREATEST_LENGTHENING);
    this.wanted = Math.max(Math.min(growth * this.wanted, accurate, stable), SCHEME.SHORTEST_STEP * maxStep);
    this.t = this.end;
  }
}
