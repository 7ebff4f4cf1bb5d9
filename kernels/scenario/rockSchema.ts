import * as v from "valibot";
import { LAW_NAMES, PARAMETERS, type ParameterName } from "../physics/hysteresis/index.ts";
import type { ShapeParameters } from "../physics/retention/family.ts";
import { CURVES, PERMEABILITIES, type PermeabilitySpec, type ShapeSpec } from "../physics/retention/index.ts";
import {
  described,
  exponent,
  finite,
  formula,
  fraction,
  nonNegative,
  openFraction,
  positive,
  rows,
} from "./fields.ts";

// The part of a scenario that describes a rock.

const M = v.optional(described(positive, "Viscosity ratio μw/μn. Leave it out with physical units."));

const trapping = v.optional(
  v.pipe(
    finite,
    v.minValue(0, "must be 0 or more and below 1"),
    v.ltValue(1, "must be 0 or more and below 1"),
    v.description("The most non-wetting saturation that can be trapped. Defaults to 0."),
  ),
);

const ALLOWED = { finite, positive, openFraction, exponent };

/** The type of a variant's option whose entries are not known to the compiler. */
type Option<Output> = Omit<
  v.StrictObjectSchema<{ type: v.GenericSchema<string> }, undefined>,
  "~types" | "~run" | "~standard"
> &
  v.GenericSchema<Output>;

/** One option for each family of a registry: its type, then the fields `before` and `after` its own parameters. */
function optionsFor<Output>(
  registry: Record<string, { parameters: ShapeParameters }>,
  before: v.ObjectEntries,
  after: v.ObjectEntries,
): Option<Output>[] {
  return Object.entries(registry).map(([name, { parameters }]) => {
    const own = Object.entries(parameters).map(([key, { allowed, optional }]): [string, v.GenericSchema] => [
      key,
      optional ? v.optional(ALLOWED[allowed]) : ALLOWED[allowed],
    ]);
    return v.strictObject({
      type: v.literal(name),
      ...before,
      ...Object.fromEntries(own),
      ...after,
    }) as never;
  });
}

export const flux = v.variant("type", [
  ...optionsFor<PermeabilitySpec & { M?: number; trapping?: number }>(PERMEABILITIES, { M }, { trapping }),
  v.strictObject({
    type: v.literal("table"),
    M,
    S: rows(fraction),
    kw: rows(nonNegative),
    kn: rows(nonNegative),
    knImbibition: v.optional(
      described(rows(nonNegative), "k_n while S rises from 0. Its end sets the trapping."),
    ),
    trapping,
  }),
  v.strictObject({ type: v.literal("formula"), h: described(formula, "The flux as a formula in S.") }),
]);

const end = v.optional(described(openFraction, "The S at which the curve ends, where air is entrapped."));
const offset = v.optional(described(finite, "A pressure that is taken from the whole curve."));

const curve = v.variant("type", [
  ...optionsFor<ShapeSpec & { a: number; end?: number; offset?: number }>(
    CURVES,
    { a: positive },
    { end, offset },
  ),
  v.strictObject({ type: v.literal("formula"), p: described(formula, "The pressure as a formula in S.") }),
  v.strictObject({ type: v.literal("table"), S: rows(fraction), p: rows(finite) }),
  v.strictObject({ type: v.literal("scaled"), ratio: described(positive, "This curve over the other.") }),
]);

const parameters = Object.fromEntries(
  Object.entries(PARAMETERS).map(([name, { help }]) => [name, v.optional(described(positive, help))]),
) as Record<ParameterName, v.OptionalSchema<v.GenericSchema<number>, undefined>>;

export const capillary = v.strictObject({
  hysteresis: described(v.picklist(LAW_NAMES), "How a cell passes between the two curves."),
  imbibition: described(curve, "Capillary pressure while S rises."),
  drainage: v.optional(described(curve, "Capillary pressure while S falls.")),
  single: v.optional(
    described(v.picklist(["imbibition", "drainage"]), "The curve that serves without hysteresis."),
  ),
  crossing: v.optional(described(v.boolean(), "Where the curves cross, the drainage curve serves for both.")),
  tauFactor: v.optional(described(formula, "A formula in S that multiplies τ. Defaults to 1.")),
  ...parameters,
});

/** How a layer or a lens differs from the scenario's own rock. */
export const otherRock = {
  permeabilityRatio: v.optional(described(positive, "Over the scenario's own rock. Defaults to 1.")),
  porosityRatio: v.optional(described(positive, "Over the scenario's own rock. Defaults to 1.")),
  residualWetting: v.optional(described(fraction, "With physical units. Defaults to the scenario's.")),
  residualNonWetting: v.optional(described(fraction, "With physical units. Defaults to the scenario's.")),
  flux: v.optional(flux),
  capillary: v.optional(capillary),
};
