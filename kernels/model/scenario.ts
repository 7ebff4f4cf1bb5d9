import * as v from "valibot";
import { LAW_NAMES, PARAMETERS, type ParameterName } from "../laws/index.ts";
import { showCount } from "../text.ts";
import { described, exponent, finite, formula, fraction, nonNegative } from "./fields.ts";
import { openFraction, positive, quantity, rows } from "./fields.ts";
import { LIMITS } from "./limits.ts";

// The one definition of the scenario format: its types, its errors and its JSON Schema all come from here.

export const SCENARIO_VERSION = 1;

const M = v.optional(described(positive, "Viscosity ratio μw/μn. Leave it out with physical units."));

const trapping = v.optional(
  v.pipe(
    finite,
    v.minValue(0, "must be 0 or more and below 1"),
    v.ltValue(1, "must be 0 or more and below 1"),
    v.description("The most non-wetting saturation that can be trapped. Defaults to 0."),
  ),
);

const flux = v.variant("type", [
  v.strictObject({ type: v.literal("corey"), M, nw: exponent, nn: exponent, trapping }),
  v.strictObject({ type: v.literal("mualem"), M, m: openFraction, l: v.optional(finite), trapping }),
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

const curve = v.variant("type", [
  v.strictObject({ type: v.literal("vanGenuchten"), a: positive, m: openFraction }),
  v.strictObject({ type: v.literal("brooksCorey"), a: positive, lambda: positive }),
  v.strictObject({ type: v.literal("formula"), p: described(formula, "The pressure as a formula in S.") }),
  v.strictObject({ type: v.literal("table"), S: rows(fraction), p: rows(finite) }),
  v.strictObject({ type: v.literal("scaled"), ratio: described(positive, "This curve over the other.") }),
]);

const parameters = Object.fromEntries(
  Object.entries(PARAMETERS).map(([name, { help }]) => [name, v.optional(described(positive, help))]),
) as Record<ParameterName, v.OptionalSchema<v.GenericSchema<number>, undefined>>;

const capillary = v.strictObject({
  hysteresis: described(v.picklist(LAW_NAMES), "How a cell passes between the two curves."),
  imbibition: described(curve, "Capillary pressure while S rises."),
  drainage: v.optional(described(curve, "Capillary pressure while S falls.")),
  ...parameters,
});

const layer = v.strictObject({
  from: described(finite, "The x at which the layer starts. It holds down to the next."),
  permeabilityRatio: v.optional(described(positive, "Over the scenario's own rock. Defaults to 1.")),
  porosityRatio: v.optional(described(positive, "Over the scenario's own rock. Defaults to 1.")),
  residualWetting: v.optional(described(fraction, "With physical units. Defaults to the scenario's.")),
  residualNonWetting: v.optional(described(fraction, "With physical units. Defaults to the scenario's.")),
  flux: v.optional(flux),
  capillary: v.optional(capillary),
});

const profile = v.variant("type", [
  v.strictObject({ type: v.literal("formula"), S: described(formula, "The saturation as a formula in x.") }),
  v.strictObject({ type: v.literal("table"), x: rows(finite), S: rows(fraction) }),
  v.strictObject({
    type: v.literal("steps"),
    x: v.pipe(
      v.array(finite),
      v.maxLength(LIMITS.jumps, `has more than the limit of ${LIMITS.jumps} jumps`),
      v.description("Where S jumps, in ascending order."),
    ),
    S: described(v.array(fraction), "The saturation above, between and below them: one entry more than x."),
  }),
  v.strictObject({
    type: v.literal("pressure"),
    x: rows(finite),
    p: described(rows(finite), "The capillary pressure at each x, from which each rock's S follows."),
  }),
  v.strictObject({
    type: v.literal("hydrostatic"),
    waterTable: described(finite, "The x at which p = 0. It may lie beyond the column."),
  }),
]);

const amount = (text: string): v.GenericSchema<number | string> =>
  described(v.union([finite, quantity]), `${text} With physical units it is text.`);

const end = v.variant("type", [
  v.strictObject({ type: v.literal("open") }),
  v.strictObject({ type: v.literal("closed") }),
  v.strictObject({ type: v.literal("drainage") }),
  v.strictObject({
    type: v.literal("flux"),
    flux: amount("Of the wetting phase, downwards."),
    limit: v.optional(amount("The capillary pressure at which that flux is cut.")),
  }),
  v.strictObject({ type: v.literal("pressure"), pressure: amount("The capillary pressure that is held.") }),
]);

const changeable = {
  total: v.optional(amount("The flux of both phases together, downwards. Defaults to 0.")),
  top: v.optional(end),
  bottom: v.optional(end),
};

const flow = v.strictObject({
  ...changeable,
  gravity: v.optional(described(fraction, "The cosine of the column's tilt. Defaults to 1.")),
  richards: v.optional(
    described(v.boolean(), "The non-wetting phase is at one pressure, and has no weight."),
  ),
  changes: v.optional(
    v.pipe(
      v.array(v.strictObject({ at: nonNegative, ...changeable })),
      v.maxLength(LIMITS.changes, `has more than the limit of ${showCount(LIMITS.changes)} entries`),
      v.description("From the time `at` on, the fields given replace the ones before."),
    ),
  ),
});

const phase = v.strictObject({ density: quantity, viscosity: quantity });

const physical = v.strictObject({
  permeability: v.optional(described(quantity, 'Such as "1000 mD". Give this or conductivity.')),
  conductivity: v.optional(described(quantity, 'Saturated hydraulic conductivity, such as "2440 cm/day".')),
  porosity: v.pipe(positive, v.maxValue(1, "must be at most 1")),
  residualWetting: v.optional(fraction),
  residualNonWetting: v.optional(fraction),
  waterContent: v.optional(
    described(v.boolean(), "Draws profiles as water content θ, and not as effective saturation."),
  ),
  wetting: phase,
  nonWetting: v.optional(phase),
  length: described(quantity, 'Reference length, such as "1 m". x and the column are in its unit.'),
  pressure: described(quantity, 'What a curve value of 1 stands for, such as "1 bar". p is in its unit.'),
  time: described(quantity, 'The unit of times, such as "day".'),
  relaxation: v.optional(described(quantity, 'Dynamic capillarity, such as "100 Pa s".')),
});

export const scenarioSchema = v.strictObject({
  $schema: v.optional(v.string()),
  version: v.literal(SCENARIO_VERSION),
  name: v.optional(v.pipe(v.string(), v.maxLength(200, "has more than 200 characters"))),
  description: v.optional(v.pipe(v.string(), v.maxLength(2000, "has more than 2,000 characters"))),
  flux: described(flux, "The flux h(S), or the relative permeabilities that give it."),
  capillary,
  layers: v.optional(
    v.pipe(
      v.array(layer),
      v.maxLength(LIMITS.layers, `has more than the limit of ${LIMITS.layers} layers`),
      v.description("Other rocks, from the top down. The scenario's own lies above the first."),
    ),
  ),
  initial: v.strictObject({
    top: v.optional(described(fraction, "Saturation above x = 0.")),
    bottom: v.optional(described(fraction, "Saturation below x = 0.")),
    topPressure: v.optional(described(finite, "Defaults to the drainage curve.")),
    bottomPressure: v.optional(described(finite, "Defaults to the imbibition curve.")),
    profile: v.optional(described(profile, "Any S(x), in place of top and bottom.")),
    curve: v.optional(
      described(v.picklist(["drainage", "imbibition"]), "The main curve on which the whole column starts."),
    ),
  }),
  flow: v.optional(described(flow, "What flows through the column, and what its ends do.")),
  delta: v.optional(described(positive, "Capillary number δ. Leave it out with physical units.")),
  tau: v.optional(described(nonNegative, "Relaxation τ. Defaults to 0.")),
  physical: v.optional(described(physical, "Rock and fluids, from which M, δ and τ follow.")),
  column: v.optional(
    v.strictObject({
      halfLength: v.optional(positive),
      dx: v.optional(positive),
      ends: v.optional(v.picklist(["open", "closed"])),
      mesh: v.optional(
        described(v.picklist(["uniform", "adaptive"]), "On an adaptive mesh, dx only spaces the output."),
      ),
    }),
  ),
  times: v.pipe(
    v.array(nonNegative),
    v.minLength(1, "needs at least one time"),
    v.maxLength(LIMITS.times, `has more than ${showCount(LIMITS.times)} entries`),
    v.description("When to report the profile, in ascending order."),
  ),
});

export type Scenario = v.InferOutput<typeof scenarioSchema>;
export type FluxSpec = Scenario["flux"];
export type CurveSpec = Scenario["capillary"]["imbibition"];
export type PhysicalSpec = NonNullable<Scenario["physical"]>;
export type CapillarySpec = Scenario["capillary"];
export type LayerSpec = NonNullable<Scenario["layers"]>[number];
export type FlowSpec = NonNullable<Scenario["flow"]>;
export type EndSpec = NonNullable<FlowSpec["top"]>;
