import { mobileRangeOf } from "./scales.ts";
import type { Scenario } from "./schema.ts";

/** θ = offset + scale · S. */
export interface WaterContent {
  offset: number;
  scale: number;
}

/** The true wetting saturation of the rock at x is offset + scale · S. On a boundary it is the one below. */
export function saturationRangeAt({ physical, layers }: Scenario, x: number): WaterContent {
  const layer = layers?.findLast(({ from }) => from <= x);
  return {
    offset: layer?.residualWetting ?? physical?.residualWetting ?? 0,
    scale: mobileRangeOf(physical ?? {}, layer),
  };
}

/** NaN without physical units. */
export function porosityAt({ physical, layers }: Scenario, x: number): number {
  return (physical?.porosity ?? NaN) * (layers?.findLast(({ from }) => from <= x)?.porosityRatio ?? 1);
}

/** That of the rock at x, where the scenario asks for water content. */
export function waterContentAt(scenario: Scenario, x: number): WaterContent | undefined {
  if (!scenario.physical?.waterContent) return undefined;
  const [porosity, { offset, scale }] = [porosityAt(scenario, x), saturationRangeAt(scenario, x)];
  return { offset: porosity * offset, scale: porosity * scale };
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
