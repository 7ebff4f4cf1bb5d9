import * as v from "valibot";
import type { RealFunction } from "../../numbers.ts";
import {
  described,
  finite,
  openFraction,
  positive,
  trapping,
  viscosityRatio,
} from "../../scenario/fields.ts";
import type { Differentiable } from "../../scenario/formula.ts";

/** A slider for a parameter. */
export interface Slider {
  label: string;
  help: string;
  range: [number, number];
  scale?: "log";
}

export interface ParameterControl extends Slider {
  /** Its value when the family is chosen. If it is `optional`, that is what leaving it out means. */
  usual: number;
  optional?: boolean;
  /** Only k_n depends on it, so Richards' equation has no use for it. */
  nonWetting?: boolean;
  /** How soil physics writes it, if it has another number for it. */
  inSoil?: Slider & { shown: RealFunction; stored: RealFunction };
}

type Values<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>>;

/** Named parameters, with the schema that checks each and the control that edits it. */
interface Parametrised<Name extends string, Entries extends v.ObjectEntries> {
  /** The `type` in a scenario. */
  name: Name;
  title: string;
  entries: Entries;
  controls: Record<keyof Entries, ParameterControl>;
}

/** Relative permeabilities. */
export interface PermeabilityFamily<
  Name extends string,
  Entries extends v.ObjectEntries,
> extends Parametrised<Name, Entries> {
  of(parameters: Values<Entries>): [kw: Differentiable, kn: Differentiable];
}

/** Retention curves p = a · shape(S), with the permeabilities that go with them. docs/laws.md adds a family. */
export interface CurveFamily<
  Name extends string,
  Entries extends v.ObjectEntries,
  FluxName extends string,
  FluxEntries extends v.ObjectEntries,
> extends Parametrised<Name, Entries> {
  /** What a is called. With `alpha`, a soil shows α = 1/a instead. */
  height: { label: string; help: string; alpha?: boolean };
  shape(parameters: Values<Entries>): RealFunction;
  /** A fit finds α = 1/a and one number n, above `least`, for the shape. */
  fit: {
    symbol: string;
    least: number;
    parameters(n: number): Values<Entries>;
    /** The inverse of `shape`: S at α p. */
    saturation(scaledSuction: number, n: number): number;
  };
  permeability: PermeabilityFamily<FluxName, FluxEntries>;
  /** The parameters of the permeabilities that belong to a curve. */
  permeabilityFor(parameters: Values<Entries>): Values<FluxEntries>;
}

const end = v.optional(described(openFraction, "The S at which the curve ends, where air is entrapped."));
const offset = v.optional(described(finite, "A pressure that is taken from the whole curve."));

/** Adds the family's two schemas. */
export function defineCurve<
  const Name extends string,
  Entries extends v.ObjectEntries,
  const FluxName extends string,
  FluxEntries extends v.ObjectEntries,
>(family: CurveFamily<Name, Entries, FluxName, FluxEntries>) {
  const { name, entries, permeability } = family;
  const type = v.literal(permeability.name);
  return {
    ...family,
    curveSchema: v.strictObject({ type: v.literal(name), a: positive, ...entries, end, offset }),
    fluxSchema: v.strictObject({ type, M: viscosityRatio, ...permeability.entries, trapping }),
  };
}
