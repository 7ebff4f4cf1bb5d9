import { faceOf } from "../../discretisation/grid.ts";
import { rockAt, type Model } from "../../model/model.ts";
import type { Passed } from "../../simulation/massBalance.ts";
import type { Setup } from "../../simulation/run.ts";
import type { Solution } from "../../simulation/solution.ts";
import { massError } from "../distance.ts";

/** The wetting fluid's account since t = 0. With physical units each is a height of that fluid, as rain is. */
export interface Balance extends Passed {
  /** What the column holds, with any residual. */
  storage: number;
  /** Its gain in storage, less inflow, plus outflow: 0 but for rounding. */
  balance: number;
}

function residualOf({ scenario: { physical, layers = [] } }: Model, halfLength: number): number {
  if (!physical) return 0;
  return [{ from: -halfLength }, ...layers].reduce((sum, layer: (typeof layers)[number], n) => {
    const thickness = (layers[n]?.from ?? halfLength) - layer.from;
    const residual = layer.residualWetting ?? physical.residualWetting ?? 0;
    return sum + thickness * physical.porosity * (layer.porosityRatio ?? 1) * residual;
  }, 0);
}

export function balanceOf(setup: Setup, solution: Solution): Balance {
  const { model, plan } = setup;
  const { pores } = model.scales;
  const { grid, S, passed } = solution;
  let mobile = 0;
  for (let i = 0; i < grid.cells; i++) {
    const [from, to] = [
      Math.max(faceOf(grid, i), -plan.halfLength),
      Math.min(faceOf(grid, i + 1), plan.halfLength),
    ];
    if (from < to) mobile += rockAt(model, (from + to) / 2).porosity * (to - from) * S[i];
  }
  return {
    inflow: pores * passed.inflow,
    outflow: pores * passed.outflow,
    runoff: pores * passed.runoff,
    unmet: pores * passed.unmet,
    storage: pores * (solution.plane?.volumes.wetting ?? mobile) + residualOf(model, plan.halfLength),
    balance: pores * massError(setup, solution),
  };
}
