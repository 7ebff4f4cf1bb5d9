import type { Scenario } from "./scenario.ts";
import { mobileRangeOf } from "./scales.ts";

/** θ = offset + scale · S. */
export interface WaterContent {
  offset: number;
  scale: number;
}

/** That of the rock at x, where the scenario asks for water content. On a boundary it is the one below. */
export function waterContentAt({ physical, layers }: Scenario, x: number): WaterContent | undefined {
  if (!physical?.waterContent) return undefined;
  const layer = layers?.findLast(({ from }) => from <= x);
  const porosity = physical.porosity * (layer?.porosityRatio ?? 1);
  const residual = layer?.residualWetting ?? physical.residualWetting ?? 0;
  return { offset: porosity * residual, scale: porosity * mobileRangeOf(physical, residual) };
}

/** The same, if one serves the whole column. */
export function waterContentOf(scenario: Scenario): WaterContent | undefined {
  const own = waterContentAt(scenario, -Infinity);
  const all = (scenario.layers ?? []).map(({ from }) => waterContentAt(scenario, from));
  return all.every((each) => each?.offset === own?.offset && each?.scale === own?.scale) ? own : undefined;
}

/** θ at x, or S itself where the scenario does not ask for it. */
export function contentAt(scenario: Scenario, x: number, S: number): number {
  const theta = waterContentAt(scenario, x);
  return theta ? theta.offset + theta.scale * S : S;
}
