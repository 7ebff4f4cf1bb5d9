import { InputError } from "../errors.ts";
import { show } from "../text.ts";
import type { PhysicalSpec, Scenario } from "./schema.ts";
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
  /** The share of the scenario's own rock that S fills and empties. The model's fluxes and volumes are over this. */
  pores: number;
  /** In SI: one of the model's units of flux and of pressure. */
  si: { flux: number; pressure: number };
}

/** Under Richards' equation the other phase has no weight, and moves without resistance. */
const VENTED = { density: 0, viscosity: 0 };

type Residuals = Pick<PhysicalSpec, "residualWetting" | "residualNonWetting">;

/** 1 less the two residuals: a layer's own, or else the scenario's. */
export function mobileRangeOf(spec: Residuals, layer: Residuals = {}): number {
  const { residualWetting = spec.residualWetting, residualNonWetting = spec.residualNonWetting } = layer;
  return 1 - (residualWetting ?? 0) - (residualNonWetting ?? 0);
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
function physicalScales(spec: PhysicalSpec, richards: boolean): Scales {
  const read = (text: string, dimension: Dimension, field: string = dimension): Quantity =>
    readQuantity(text, dimension, `physical.${field}`);
  const [wetting, nonWetting] = (["wetting", "nonWetting"] as const).map((name) => {
    const phase = spec[name];
    if (richards && name === "nonWetting") return VENTED;
    if (!phase) throw new InputError(`physical.${name}`, "is missing; only flow.richards does without it");
    return {
      density: read(phase.density, "density", `${name}.density`).si,
      viscosity: read(phase.viscosity, "viscosity", `${name}.viscosity`).si,
    };
  });
  const weight = Math.abs(wetting.density - nonWetting.density) * GRAVITY;
  if (weight === 0) {
    throw new InputError("physical.wetting.density", "equals the non-wetting density, so nothing separates");
  }
  const mobileRange = mobileRangeOf(spec);
  if (mobileRange <= 0) {
    throw new InputError("physical.residualWetting", "and residualNonWetting must add up to less than 1");
  }
  const [length, time, pressure] = (["length", "time", "pressure"] as const).map((key) =>
    read(spec[key], key),
  );
  if (time.amount !== 1)
    throw new InputError("physical.time", `must be a unit alone, such as "${time.unit}"`);
  const K = permeabilityOf(spec, wetting.viscosity, wetting.density);
  const pores = spec.porosity * mobileRange;
  const seconds = (wetting.viscosity * pores * length.si) / (K * weight);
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
    pores,
    si: { flux: (pores * length.unitSize) / time.unitSize, pressure: pressure.unitSize },
  };
}

export function deriveScales({ flux, delta, tau, physical, flow }: Scenario): Scales {
  const richards = flow?.richards ?? false;
  const M = flux.type === "formula" || richards ? undefined : flux.M;
  if (physical) {
    for (const [field, value] of Object.entries({ "flux.M": M, delta, tau })) {
      if (value !== undefined) throw new InputError(field, "follows from the physical block; leave it out");
    }
    return physicalScales(physical, richards);
  }
  if (delta === undefined) throw new InputError("delta", "is missing");
  if (M === undefined && flux.type !== "formula" && !richards) throw new InputError("flux.M", "is missing");
  const plain = { length: 1, time: 1, pressure: 1, pores: 1, si: { flux: 1, pressure: 1 } };
  return { M: richards ? Infinity : (M ?? 1), delta, tau: tau ?? 0, ...plain, units: null, gravity: 1 };
}

/** A number followed by its unit, if there is one. */
export function withUnit(x: number, unit: string | undefined, digits = 3): string {
  return unit ? `${show(x, digits)} ${unit}` : show(x, digits);
}
