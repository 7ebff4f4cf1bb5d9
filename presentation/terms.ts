import type { Model } from "../kernels/model/model.ts";
import { withUnit, type Scales } from "../kernels/scenario/scales.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { show } from "../kernels/text.ts";

// The words that a scenario's own users have for things.

/** A soil is spoken of in α, n, θ, suction and depth. */
export const isSoil = ({ physical }: Scenario): boolean => Boolean(physical?.waterContent);

export const pressureName = ({ scenario, flow }: Model): string =>
  isSoil(scenario) || (flow.richards && scenario.physical) ? "suction" : "pressure p";

/** The wetting fluid and the other. They are "heavy" and "light" only where no better names are known. */
export function fluidsOf({ scenario, flow, scales }: Model): [string, string] {
  const byWeight = scales.gravity > 0 ? ["heavy", "light"] : ["light", "heavy"];
  const plain = (flow.gravity === 0 ? ["wetting", "other"] : byWeight).map((word) => `${word} fluid`);
  const [wetting, other] = flow.richards || isSoil(scenario) ? ["water", "air"] : plain;
  return [scenario.physical?.wetting.name ?? wetting, scenario.physical?.nonWetting?.name ?? other];
}

export function describeScales({ M, delta, tau, length, time, pressure, units }: Scales): string {
  const fluids = M < Infinity ? `M = ${show(M, 5)}` : "Richards' equation";
  const numbers = `${fluids}, δ = ${show(delta, 5)}, τ = ${show(tau, 5)}`;
  if (!units) return numbers;
  return (
    `${numbers}; L = ${withUnit(length, units.length, 6)}, t_ref = ${withUnit(time, units.time, 6)}, ` +
    `p_ref = ${withUnit(pressure, units.pressure, 6)}`
  );
}
