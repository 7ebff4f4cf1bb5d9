import { InputError } from "../errors.ts";
import { show } from "../text.ts";
import type { PhysicalSpec, Scenario } from "./scenario.ts";
import { GRAVITY, readQuantity, type Dimension, type Quantity } from "./units.ts";

export interface Units {
  length: string;
  time: string;
  pressure: string;
}

/**
 * The paper's three numbers, and the reference scales in the scenario's own units. The model multiplies
 * h, p, δ and τ by these scales once, so theory, kernels and charts all work in the user's units.
 */
export interface Scales {
  M: number;
  delta: number;
  tau: number;
  /** L, t_ref and p_ref: all 1 without physical units. */
  length: number;
  time: number;
  pressure: number;
  units: Units | null;
  /** 1 where the wetting phase is the heavier and sinks, and −1 where it rises. */
  gravity: 1 | -1;
}

function permeabilityOf(spec: PhysicalSpec, viscosity: number, density: number): number {
  if (spec.permeability !== undefined && spec.conductivity !== undefined) {
    throw new InputError("physical.conductivity", "give permeability or conductivity, not both");
  }
  if (spec.permeability !== undefined) {
    return readQuantity(spec.permeability, "permeability", "physical.permeability").si;
  }
  if (spec.conductivity === undefined) {
    throw new InputError("physical.permeability", "is missing; give it or physical.conductivity");
  }
  if (density === 0) throw new InputError("physical.conductivity", "needs a wetting density above 0");
  const conductivity = readQuantity(spec.conductivity, "conductivity", "physical.conductivity");
  return (conductivity.si * viscosity) / (density * GRAVITY);
}

/** δ = p_ref / (Δρ g L) and t_ref = μ_w φ L / (K g Δρ), with φ shrunk to the mobile range. */
function physicalScales(spec: PhysicalSpec): Scales {
  const read = (text: string, dimension: Dimension, field: string = dimension): Quantity =>
    readQuantity(text, dimension, `physical.${field}`);
  const [wetting, nonWetting] = (["wetting", "nonWetting"] as const).map((phase) => ({
    density: read(spec[phase].density, "density", `${phase}.density`).si,
    viscosity: read(spec[phase].viscosity, "viscosity", `${phase}.viscosity`).si,
  }));
  const weight = Math.abs(wetting.density - nonWetting.density) * GRAVITY;
  if (weight === 0) {
    throw new InputError("physical.wetting.density", "equals the non-wetting density, so nothing separates");
  }
  const mobileRange = 1 - (spec.residualWetting ?? 0) - (spec.residualNonWetting ?? 0);
  if (mobileRange <= 0) {
    throw new InputError("physical.residualWetting", "and residualNonWetting must add up to less than 1");
  }
  const [length, time, pressure] = (["length", "time", "pressure"] as const).map((key) =>
    read(spec[key], key),
  );
  if (time.amount !== 1)
    throw new InputError("physical.time", `must be a unit alone, such as "${time.unit}"`);
  const K = permeabilityOf(spec, wetting.viscosity, wetting.density);
  const seconds = (wetting.viscosity * spec.porosity * mobileRange * length.si) / (K * weight);
  const relaxation = spec.relaxation === undefined ? 0 : read(spec.relaxation, "relaxation").si;
  return {
    M: wetting.viscosity / nonWetting.viscosity,
    delta: pressure.si / (weight * length.si),
    tau: relaxation / (pressure.si * seconds),
    length: length.amount,
    time: seconds / time.unitSize,
    pressure: pressure.amount,
    units: { length: length.unit, time: time.unit, pressure: pressure.unit.replace("H2O", " H₂O") },
    gravity: wetting.density > nonWetting.density ? 1 : -1,
  };
}

export function deriveScales({ flux, delta, tau, physical }: Scenario): Scales {
  const M = flux.type === "formula" ? undefined : flux.M;
  if (physical) {
    for (const [field, value] of Object.entries({ "flux.M": M, delta, tau })) {
      if (value !== undefined) throw new InputError(field, "follows from the physical block; leave it out");
    }
    return physicalScales(physical);
  }
  if (delta === undefined) throw new InputError("delta", "is missing");
  if (M === undefined && flux.type !== "formula") throw new InputError("flux.M", "is missing");
  return { M: M ?? 1, delta, tau: tau ?? 0, length: 1, time: 1, pressure: 1, units: null, gravity: 1 };
}

/** A number followed by its unit, if there is one. */
export function withUnit(x: number, unit: string | undefined, digits = 3): string {
  return unit ? `${show(x, digits)} ${unit}` : show(x, digits);
}

export function describeScales({ M, delta, tau, length, time, pressure, units }: Scales): string {
  const numbers = `M = ${show(M, 5)}, δ = ${show(delta, 5)}, τ = ${show(tau, 5)}`;
  if (!units) return numbers;
  return (
    `${numbers}; L = ${withUnit(length, units.length, 6)}, t_ref = ${withUnit(time, units.time, 6)}, ` +
    `p_ref = ${withUnit(pressure, units.pressure, 6)}`
  );
}

/** θ = offset + scale · S, where the scenario asks for water content and has one porosity. */
export function waterContentOf({
  physical,
  layers = [],
}: Scenario): { offset: number; scale: number } | undefined {
  if (!physical?.waterContent || layers.some(({ porosityRatio = 1 }) => porosityRatio !== 1))
    return undefined;
  const { porosity, residualWetting = 0, residualNonWetting = 0 } = physical;
  return { offset: porosity * residualWetting, scale: porosity * (1 - residualWetting - residualNonWetting) };
}
