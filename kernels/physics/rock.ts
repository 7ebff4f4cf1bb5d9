import { recent } from "../cache.ts";
import { InputError } from "../errors.ts";
import { clamp, type RealFunction } from "../numbers.ts";
import { parseFormula, type Differentiable } from "../scenario/formula.ts";
import { LIMITS } from "../scenario/limits.ts";
import type { Scales } from "../scenario/scales.ts";
import type { CapillarySpec, FluxSpec, LayerSpec } from "../scenario/schema.ts";
import { show } from "../text.ts";
import { mainFlux, type Drive } from "./drive.ts";
import { describeMobility, type Flux } from "./flux.ts";
import { LAWS, type LawName, type ParameterName } from "./hysteresis/index.ts";
import type { Law, Medium, State } from "./hysteresis/law.ts";
import { fractionOf, inSeries, type Mobilities } from "./mobility.ts";
import { mobilitiesOf, mostTrapped, times, trappingOf, type RockTrapping } from "./permeability.ts";
import { buildCurves, type Curves } from "./retention/mainCurves.ts";

type Capillary = Curves & Medium;

/** One medium with the two fluids in it, apart from any column. */
export interface Rock {
  /** h while nothing is trapped. It includes the rock's permeability, and not its porosity. */
  mobility: Flux;
  /** The two phases' own, and f. They are null where the flux is a formula, and under Richards' equation. */
  mobilities: Mobilities | null;
  fraction: Differentiable | null;
  /** Then h is k_w, and a full rock conducts. Trapping only lowers the S at which it is full. */
  richards: boolean;
  /** The drive at t = 0, and the flux F = u f + g h that it gives. The theory works on that. */
  drive: Drive;
  flux: Flux;
  /** How trapping changes h and f. */
  trapping: RockTrapping | null;
  /** k_n at S, of a point that has been no drier than `minSaturation`. Null without `mobilities`. */
  kn: ((S: number, minSaturation: number) => number) | null;
  capillary: Capillary;
  law: Law<LawName>;
  /** What multiplies τ at each S. Null if that is 1. */
  tauFactor: Differentiable | null;
  /** Over that of the scenario's own rock. */
  porosity: number;
}

/** The one decreasing curve p(S) of a half that moves monotonically from `start`. */
export function halfCurve({ capillary, law }: Rock, start: State): RealFunction {
  const scanning = law.scanningCurve(capillary, start);
  return (S) => clamp(scanning(S), capillary.imbibition(S), capillary.drainage(S));
}

type RockSpec = Omit<LayerSpec, "from" | "residualWetting" | "residualNonWetting"> & {
  flux: FluxSpec;
  capillary: CapillarySpec;
};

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

type Mobile = Pick<Rock, "mobility" | "mobilities" | "fraction" | "trapping" | "kn">;

function mobileOf(spec: FluxSpec, scales: Scales, scale: number): Mobile {
  const alone = { mobilities: null, fraction: null, trapping: null, kn: null };
  if (spec.type === "formula")
    return {
      ...alone,
      mobility: describeMobility(times(scale, parseFormula(spec.h, "S", "flux.h")), [], "flux.h"),
    };
  const kinks = spec.type === "table" ? spec.S : [];
  if (scales.M === Infinity)
    return { ...alone, mobility: describeMobility(mobilitiesOf(spec, 1, scale).wetting, kinks, "flux") };
  if (scales.units && spec.M !== undefined)
    throw new InputError("flux.M", "follows from the physical block; leave it out");
  const M = spec.M ?? scales.M;
  const mobilities = mobilitiesOf(spec, M, scale);
  const trapping = trappingOf(spec, mobilities);
  return {
    mobility: describeMobility(inSeries(mobilities), kinks, "flux"),
    mobilities,
    fraction: fractionOf(mobilities),
    trapping,
    kn: (S, minSaturation) =>
      (trapping?.free(S, minSaturation).value ?? mobilities.nonWetting.value(S)) / (scale * M),
  };
}

/** Richards' equation takes h for a conductivity, which a two-phase formula is not. */
function checkConducts({ peak, h, height }: Flux, spec: FluxSpec): void {
  if (h(1) >= (1 - 1e-9) * height) return;
  throw new InputError(
    spec.type === "formula" ? "flux.h" : "flux.kw",
    `falls beyond S = ${show(peak)}, but under flow.richards it is the conductivity, which is greatest at S = 1`,
  );
}

/** A factor such as 1/S has no bound at an end of [0, 1]. There it keeps the value that it has this far inside. */
const INSIDE_END = 1e-4;

function tauFactorOf(formula: string): Differentiable {
  const field = "capillary.tauFactor";
  const { value, slope } = parseFormula(formula, "S", field);
  const [low, high] = [0, 1].map((end) => (Number.isFinite(value(end)) ? end : Math.abs(end - INSIDE_END)));
  const factor = (S: number): number => value(clamp(S, low, high));
  for (let j = 0; j <= 1 / INSIDE_END; j++) {
    const S = j / (1 / INSIDE_END);
    if (!Number.isFinite(factor(S))) throw new InputError(field, `is not a finite number at S = ${show(S)}`);
    if (factor(S) < 0)
      throw new InputError(field, `is ${show(factor(S))} at S = ${show(S)}, but must be 0 or more`);
  }
  // A trace of relaxation keeps the travelling wave's equation of one order throughout.
  return { value: (S) => Math.max(factor(S), 1e-12), slope: (S) => (S < low || S > high ? 0 : slope(S)) };
}

// Sliders and sweeps mostly keep their rocks. Sharing one object lets later stages cache by identity.
const known = recent<Rock>(LIMITS.layers + LIMITS.lenses + 1);

export function buildRock(spec: RockSpec, scales: Scales, drive: Drive): Rock {
  const { capillary, permeabilityRatio = 1, porosityRatio: porosity = 1 } = spec;
  const scale = (permeabilityRatio * scales.length) / scales.time;
  const key = [
    spec.flux,
    capillary,
    scale,
    porosity,
    drive,
    scales.M,
    scales.pressure,
    scales.units !== null,
  ];
  return known(JSON.stringify(key), () => {
    const parameters = parametersOf(capillary, scales.pressure);
    const mobile = { ...mobileOf(spec.flux, scales, scale), richards: scales.M === Infinity };
    if (mobile.richards) checkConducts(mobile.mobility, spec.flux);
    const trapping = spec.flux.type === "formula" ? 0 : mostTrapped(spec.flux);
    return {
      ...mobile,
      drive,
      flux: mainFlux(mobile, drive),
      capillary: { ...buildCurves(capillary, scales.pressure), parameters, trapping },
      law: LAWS[capillary.hysteresis],
      tauFactor: capillary.tauFactor === undefined ? null : tauFactorOf(capillary.tauFactor),
      porosity,
    };
  });
}
