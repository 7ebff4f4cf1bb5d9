/** A step over the one before it. Up to 1.36, `historyWeight` stays under 1/2, which keeps a semi-implicit S in [0, 1]. */
export const GREATEST_RATIO = 1.35;

/** What bounds the step after an accepted one. */
export interface StepLimits {
  /** The most by which it is longer than the last that was proposed. */
  growth: number;
  longest: number;
  shortest: number;
}

/**
 * Variable-step BDF2 and the elementary step-size controller (Hairer, Nørsett and Wanner, Solving Ordinary
 * Differential Equations I, III.5 and II.4). With r = dt/dt_last and ∇S the change of S in the last step,
 *
 *     S_new = S + r²/(1 + 2r) · ∇S + k · S_t(t + dt),    k = dt (1 + r)/(1 + 2r).
 *
 * The first two terms are a cell's base, and the last is its increment. WGSL version: wgsl/stepControl.wgsl.
 */
export class StepController {
  dt = NaN;
  /** r, which is 0 in a first step. That makes it backward Euler. */
  ratio = NaN;
  /** r²/(1 + 2r) */
  historyWeight = NaN;
  k = NaN;
  /** The last accepted step, or 0 after a restart. */
  lastDt = 0;
  private end = NaN;

  constructor(
    public proposed: number,
    public t = 0,
  ) {}

  /** Forgets the steps so far, which say nothing of those after a change of the boundary conditions. */
  restart(proposed: number): void {
    this.lastDt = 0;
    this.proposed = proposed;
  }

  /** Spreads the time left evenly over whole steps, so that landing needs no sliver of one. */
  begin(landAt: number, longest = Infinity): void {
    const { t, lastDt } = this;
    const allowed = Math.min(this.proposed, longest, lastDt > 0 ? GREATEST_RATIO * lastDt : Infinity);
    const steps = Math.max(Math.ceil((landAt - t) / allowed - 1e-3), 1);
    const dt = (this.dt = (landAt - t) / steps);
    const r = (this.ratio = lastDt > 0 ? dt / lastDt : 0);
    this.end = steps > 1 ? t + dt : landAt;
    this.historyWeight = (r * r) / (1 + 2 * r);
    this.k = (dt * (1 + r)) / (1 + 2 * r);
  }

  /** `error` is how far S ended from its linear extrapolation, over the goal. That goes as dt². */
  accept(error: number, { growth, longest, shortest }: StepLimits): void {
    const accurate = this.dt * Math.max(1 / Math.sqrt(error), 1 / 2);
    this.proposed = Math.max(Math.min(growth * this.proposed, accurate, longest), shortest);
    this.lastDt = this.dt;
    this.t = this.end;
  }

  /** Has the step taken again, shorter by this factor. */
  reject(factor: number, shortest: number): void {
    this.proposed = Math.max(this.dt / factor, shortest);
  }
}
