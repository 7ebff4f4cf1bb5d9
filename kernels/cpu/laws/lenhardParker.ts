import { WETTING } from "../../run/problem.ts";
import { LEAST_SLOPE } from "../../run/table.ts";
import type { CpuLaw } from "./law.ts";
import { Reversals } from "./reversals.ts";

/** Two lines leave the cell's state: onward along its scanning curve, and back along a new one. */
export const lenhardParker: CpuLaw = ({ table }, column) => {
  const reversals = new Reversals(table, column);

  return ({ base, extrapolated, drag }, response, i) => {
    reversals.record(i, column.S[i]);
    reversals.follow(i, extrapolated);
    const { pressure } = reversals;
    const onward = Math.max(reversals.slope, LEAST_SLOPE);
    reversals.turn(i, extrapolated, pressure);
    const back = Math.max(reversals.slope, LEAST_SLOPE);
    const jump = reversals.pressure - pressure;
    const p = pressure + onward * (extrapolated - base);
    const wetting = reversals.heading[i] === WETTING;
    response.pScan = p;
    response.pWet = wetting ? p : p + Math.min(jump, 0);
    response.pDry = wetting ? p + Math.max(jump, 0) : p;
    response.wetSlope = wetting ? onward : back;
    response.drySlope = wetting ? back : onward;
    response.gScan = response.pWet < response.pDry ? 0 : 1 / (Math.max(onward, back) + drag);
  };
};
