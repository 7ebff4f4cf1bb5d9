import * as v from "valibot";
import { LAW_NAMES, PARAMETERS, type ParameterName } from "../laws/index.ts";
import { showCount } from "../text.ts";
import { LIMITS } from "./limits.ts";

// The one definition of the scenario format: its types, its errors and its JSON Schema all come from here.

export const SCENARIO_VERSION = 1;

const finite = v.pipe(v.number(), v.finite("must be a finite number"));
const positive = v.pipe(finite, v.gtValue(0, "must be above 0"));
const nonNegative = v.pipe(finite, v.minValue(0, "must be 0 or more"));
const fraction = v.pipe(
  finite,
  v.minValue(0, "must be between 0 and 1"),
  v.maxValue(1, "must be between 0 and 1"),
);
const openFraction = v.pipe(
  finite,
  v.gtValue(0, "must be above 0 and below 1"),
  v.ltValue(1, "must be above 0 and below 1"),
);
const exponent = v.pipe(
  finite,
  v.minValue(1, "must be between 1 and 20"),
  v.maxValue(20, "must be between 1 and 20"),
);
const formula = v.pipe(
  v.string(),
  v.maxLength(LIMITS.formulaLength, `is too long: a formula has at most ${LIMITS.formulaLength} characters`),
);
const quantity = v.pipe(v.string(), v.maxLength(60, "is too long for a number and a unit"));
const rows = <Item extends v.GenericSchema<number>>(item: Item): v.GenericSchema<number[]> =>
  v.pipe(
    v.array(item),
    v.minLength(2, "needs at least 2 rows"),
    v.maxLength(LIMITS.tableRows, `has more than ${showCount(LIMITS.tableRows)} rows`),
  );
const described = <Value>(schema: v.GenericSchema<Value>, text: string): v.GenericSchema<Value> =>
  v.pipe(schema, v.description(text));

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
  v.strictObject({ type: v.literal("mualem"), M, m: openFraction, l: v.optional(nonNegative), trapping }),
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
]);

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
  nonWetting: phase,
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
  }),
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
