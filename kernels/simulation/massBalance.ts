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

/** Sums what has come in through the two ends, as BDF2 does for a cell. */
export class Meter {
  readonly admitted: Record<Side, number> = { top: 0, bottom: 0 };
  private readonly last: Record<Side, number> = { top: 0, bottom: 0 };

  record(side: Side, { carry, k }: { carry: number; k: number }, inflow: number): void {
    this.admitted[side] += this.last[side] = carry * this.last[side] + k * inflow;
  }

  /** Takes a volume back from the last step. */
  turnAway(side: Side, volume: number): void {
    this.admitted[side] -= volume;
    this.last[side] -= volume;
  }
}

/** Sets what a solver has admitted against what its ends were given, period by period. It is in mesh units. */
export class Ledger {
  private before: Record<Side, number> = { top: 0, bottom: 0 };
  private cut = { runoff: 0, unmet: 0 };

  constructor(private readonly backend: Backend) {}

  /** At the time t within `period`, and for a solver whose wetting phase sinks. */
  read(period: Period, t: number, admitted: Record<Side, number>): Passed {
    const cut = { ...this.cut };
    for (const side of SIDES.filter((end) => period[end].kind === "atmospheric")) {
      const given = period[side].inflow * (t - period.from);
      const refused = given - (admitted[side] - this.before[side]);
      if (
        Math.abs(refused) <=
        ROUNDING[this.backend] * Math.abs(given) + ROUNDING.cpu * Math.abs(admitted[side])
      )
        continue;
      if (refused > 0) cut.runoff += refused;
      else if (given < 0) cut.unmet -= refused;
    }
    return { inflow: admitted.top, outflow: INWARD.bottom * admitted.bottom + 0, ...cut };
  }

  close(period: Period, t: number, admitted: Record<Side, number>): void {
    const { runoff, unmet } = this.read(period, t, admitted);
    this.cut = { runoff, unmet };
    this.before = { ...admitted };
  }
}
