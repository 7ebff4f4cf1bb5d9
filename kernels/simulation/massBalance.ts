import { INWARD, SIDES, type Period, type Side } from "../physics/boundaryConditions.ts";
import type { Backend } from "../solvers/solver.ts";

/** A solver's sums can miss what an end was given by this share of it. */
const ROUNDING = { cpu: 1e-12, gpu: 1e-5 };

/** Volumes of the wetting phase since t = 0, in the model's units. */
export interface Passed {
  /** Down through the top, and down through the bottom. */
  inflow: number;
  outflow: number;
  /** What the ends were given and could not take in, and were asked for and could not give. */
  runoff: number;
  unmet: number;
}

/** Sets what a solver has admitted against what its ends were given, period by period. It is in mesh units. */
export class MassBalance {
  private before: Record<Side, number> = { top: 0, bottom: 0 };
  private refused = { runoff: 0, unmet: 0 };

  constructor(private readonly backend: Backend) {}

  /** At the time t within `period`, and for a solver whose wetting phase sinks. */
  read(period: Period, t: number, admitted: Record<Side, number>): Passed {
    const totals = { ...this.refused };
    for (const side of SIDES.filter((end) => period[end].kind === "atmospheric")) {
      const given = period[side].inflow * (t - period.from);
      const refused = given - (admitted[side] - this.before[side]);
      if (
        Math.abs(refused) <=
        ROUNDING[this.backend] * Math.abs(given) + ROUNDING.cpu * Math.abs(admitted[side])
      )
        continue;
      if (refused > 0) totals.runoff += refused;
      else if (given < 0) totals.unmet -= refused;
    }
    return { inflow: admitted.top, outflow: INWARD.bottom * admitted.bottom + 0, ...totals };
  }

  close(period: Period, t: number, admitted: Record<Side, number>): void {
    const { runoff, unmet } = this.read(period, t, admitted);
    this.refused = { runoff, unmet };
    this.before = { ...admitted };
  }
}
