import type { Model } from "./model.ts";
import type { Scenario } from "./scenario.ts";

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
