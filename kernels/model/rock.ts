import { recent } from "../cache.ts";
import { InputError } from "../errors.ts";
import { LAWS, type LawName, type ParameterName } from "../laws/index.ts";
import type { Law, Medium, State } from "../laws/law.ts";
import { clamp, type RealFunction } from "../numbers.ts";
import { buildCurves, type Curves } from "./curves.ts";
import { describeFlux, type Flux } from "./flux.ts";
import { parseFormula } from "./formula.ts";
import { LIMITS } from "./limits.ts";
import { inSeries } from "./mobility.ts";
import { mobilitiesOf, times, trappingOf, type RockTrapping } from "./permeability.ts";
import type { Scales } from "./scales.ts";
import type { CapillarySpec, FluxSpec, LayerSpec } from "./scenario.ts";

type Capillary = Curves & Medium;

/** One medium with the two fluids in it, apart from any column. */
export interface Rock {
  /** While nothing is trapped. It includes the rock's permeability, and not its porosity. */
  flux: Flux;
  trapping: RockTrapping | null;
  /** k_n at S, of a point that has been no drier than `driest`. Null where the flux is a formula. */
  kn: ((S: number, driest: number) => number) | null;
  capillary: Capillary;
  law: Law<LawName>;
  /** Over that of the scenario's own rock. */
  porosity: number;
}

/** The one decreasing curve p(S) of a half that moves monotonically from `start`. */
export function halfCurve({ capillary, law }: Rock, start: State): RealFunction {
  const scanning = law.scanningCurve(capillary, start);
  return (S) => clamp(scanning(S), capillary.imbibition(S), capillary.drainage(S));
}

type RockSpec = Omit<LayerSpec, "from"> & { flux: FluxSpec; capillary: CapillarySpec };

function parametersOf(spec: CapillarySpec, pressureScale: number): Record<string, number> {
  return Object.fromEntries(
    Object.entries(LAWS[spec.hysteresis].parameters).map(([name, { usual, required, pressure }]) => {
      const value = spec[name as ParameterName];
      if (value === undefined && required)
        throw new InputError(`capillary.${name}`, `is missing; "${spec.hysteresis}" hysteresis needs it`);
      return [name, (value ?? usual) * (pressure ? pressureScale : 1)];
    }),
  );
}

function fluxOf(spec: FluxSpec, scales: Scales, scale: number): Pick<Rock, "flux" | "trapping" | "kn"> {
  if (spec.type === "formula")
    return {
      flux: describeFlux(times(scale, parseFormula(spec.h, "S", "flux.h")), [], "flux.h"),
      trapping: null,
      kn: null,
    };
  if (scales.units && spec.M !== undefined)
    throw new InputError("flux.M", "follows from the physical block; leave it out");
  const M = spec.M ?? scales.M;
  const mobilities = mobilitiesOf(spec, M, scale);
  const trapping = trappingOf(spec, mobilities);
  return {
    flux: describeFlux(inSeries(mobilities), spec.type === "table" ? spec.S : [], "flux"),
    trapping,
    kn: (S, driest) => (trapping?.free(S, driest) ?? mobilities.nonWetting.value(S)) / (scale * M),
  };
}

// Sliders and sweeps mostly keep their rocks. Sharing one object lets later stages cache by identity.
const known = recent<Rock>(LIMITS.layers + 1);

export function buildRock(spec: RockSpec, scales: Scales): Rock {
  const { capillary, permeabilityRatio = 1, porosityRatio: porosity = 1 } = spec;
  const scale = (permeabilityRatio * scales.length) / scales.time;
  const key = [spec.flux, capillary, scale, porosity, scales.M, scales.pressure, scales.units !== null];
  return known(JSON.stringify(key), () => {
    const parameters = parametersOf(capillary, scales.pressure);
    const { flux, trapping, kn } = fluxOf(spec.flux, scales, scale);
    return {
      flux,
      trapping,
      kn,
      capillary: { ...buildCurves(capillary, scales.pressure), parameters, trapping: trapping?.most ?? 0 },
      law: LAWS[capillary.hysteresis],
      porosity,
    };
  });
}
