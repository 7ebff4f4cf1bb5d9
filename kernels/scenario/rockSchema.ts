import * as v from "valibot";
import { LAW_NAMES, PARAMETERS, type ParameterName } from "../physics/hysteresis/index.ts";
import { LISTED } from "../physics/retention/index.ts";
import {
  described,
  finite,
  formula,
  fraction,
  nonNegative,
  positive,
  rows,
  trapping,
  viscosityRatio,
} from "./fields.ts";

// The part of a scenario that describes a rock.

export const flux = v.variant("type", [
  ...LISTED.map(({ fluxSchema }) => fluxSchema),
  v.strictObject({
    type: v.literal("table"),
    M: viscosityRatio,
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

const curve = v.variant("type", [
  ...LISTED.map(({ curveSchema }) => curveSchema),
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
