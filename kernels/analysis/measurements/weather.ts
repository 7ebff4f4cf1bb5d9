import { cached } from "../../cache.ts";
import type { Model } from "../../model/model.ts";
import { interpolate } from "../../numbers.ts";
import type { Balance } from "./balance.ts";

/** The rain that has fallen by the start of each period and by the end. Null unless weather alone drives a soil's top. */
const rainfallOf = cached(({ flow: { richards, periods }, scales, endTime }: Model) => {
  const given = periods.every(
    ({ top, bottom }) =>
      (top.kind === "atmospheric" || top.kind === "neumann") && !isNaN(top.inflow) && !(bottom.inflow > 0),
  );
  if (!richards || !given || periods.every(({ top }) => top.inflow === 0)) return null;
  const times = [...periods.map(({ from }) => from), endTime];
  const sums = [0];
  periods.forEach(({ top }, n) =>
    sums.push(sums[n] + scales.pores * Math.max(top.inflow, 0) * (times[n + 1] - times[n])),
  );
  return { times, sums };
});

/** The two gross terms of the surface's balance, inflow = rain − runoff − evaporation. */
export function weatherAt(
  model: Model,
  t: number,
  { inflow, runoff }: Balance,
): { rain: number; evaporation: number } | null {
  const rainfall = rainfallOf(model);
  const rain = rainfall && interpolate(rainfall.times, rainfall.sums, t);
  return rain === null ? null : { rain, evaporation: rain - runoff - inflow };
}

/** Whether the weather takes water as well as gives it, so that the net inflow tells neither. */
export const evaporates = cached(
  (model: Model): boolean =>
    rainfallOf(model) !== null && model.flow.periods.some(({ top }) => top.inflow < 0),
);
