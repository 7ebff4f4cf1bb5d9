import { WETTING } from "../../run/problem.ts";
import { LEAST_SLOPE } from "../../run/table.ts";
import type { CpuLaw } from "./law.ts";
import { Reversals } from "./reversals.ts";

/** Two lines meet at the cell's state: onward along its scanning curve, and back along a new one. */
export const lenhardParker: CpuLaw = ({ table }, initial) => {
  const reversals = new Reversals(table, initial);

  return (column, i, { base, extrapolated, drag }) => {
    reversals.record(i, column.S[i]);
    reversals.follow(i, extrapolated);
    const { pressure, slope } = reversals;
    reversals.turn(i, extrapolated, pressure);
    const p = pressure + slope * (extrapolated - base);
    const jump = reversals.pressure - pressure;
    const onward = 1 / (Math.max(slope, LEAST_SLOPE) + drag);
    const back = 1 / (Math.max(reversals.slope, LEAST_SLOPE) + drag);
    const wetting = reversals.heading[i] === WETTING;
    column.pScan[i] = p;
    column.pWet[i] = wetting ? p : p + Math.min(jump, 0);
    column.pDry[i] = wetting ? p + Math.max(jump, 0) : p;
    column.gWet[i] = wetting ? onward : back;
    column.gDry[i] = wetting ? back : onward;
    column.gScan[i] = column.pWet[i] < column.pDry[i] ? 0 : Math.min(onward, back);
  };
};
