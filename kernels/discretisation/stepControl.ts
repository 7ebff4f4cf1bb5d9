// Variable-step BDF2, for the CPU solvers. wgsl/steps.wgsl is the twin.

/** With r = dt/dt_prev and d the last change of S, S_new = S + carry · d + k · rate. */
export interface Bdf2Step {
  dt: number;
  /** The time at its end. */
  end: number;
  /** r, which is 0 for the first step. */
  ratio: number;
  /** r²/(1 + 2r) */
  carry: number;
  /** dt (1 + r)/(1 + 2r) */
  k: number;
}

/** The step from t. It spreads the time left evenly over whole steps, so that landing needs no sliver of one. */
export function bdf2Step(t: number, landAt: number, longest: number, lastDt: number): Bdf2Step {
  const steps = Math.max(Math.ceil((landAt - t) / longest - 1e-3), 1);
  const dt = (landAt - t) / steps;
  const r = lastDt > 0 ? dt / lastDt : 0;
  return {
    dt,
    end: steps > 1 ? t + dt : landAt,
    ratio: r,
    carry: (r * r) / (1 + 2 * r),
    k: (dt * (1 + r)) / (1 + 2 * r),
  };
}
