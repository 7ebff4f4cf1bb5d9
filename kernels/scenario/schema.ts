import * as v from "valibot";
import { showCount } from "../text.ts";
import { described, finite, formula, fraction, nonNegative, positive, quantity, rows } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { capillary, flux, otherRock } from "./rockSchema.ts";

// The one definition of the scenario format: its types, its errors and its JSON Schema all come from here.

export const SCENARIO_VERSION = 1;

const layer = v.strictObject({
  from: described(finite, "The x at which the layer starts. It holds down to the next."),
  ...otherRock,
});

const profile = v.variant("type", [
  v.strictObject({
    type: v.literal("formula"),
    S: described(formula, "The saturation as a formula in x, and on a plane in y too."),
  }),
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
  described(
    v.union([finite, quantity], "a number, or text with a unit"),
    `${text} With physical units it is text.`,
  );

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

const BOTH_WAYS = "must be between −1 and 1";
const turned = described(
  v.pipe(v.number(), v.minValue(-1, BOTH_WAYS), v.maxValue(1, BOTH_WAYS)),
  "The cosine of the column's tilt. Below 0 it is upside down.",
);

const flow = v.strictObject({
  ...changeable,
  gravity: v.optional(described(fraction, "The cosine of the column's tilt. Defaults to 1.")),
  richards: v.optional(
    described(v.boolean(), "The non-wetting phase is at one pressure, and has no weight."),
  ),
  changes: v.optional(
    v.pipe(
      v.array(v.strictObject({ at: nonNegative, ...changeable, gravity: v.optional(turned) })),
      v.maxLength(LIMITS.changes, `has more than the limit of ${showCount(LIMITS.changes)} entries`),
      v.description("From the time `at` on, the fields given replace the ones before."),
    ),
  ),
});

const lens = v.strictObject({
  shape: v.optional(described(v.picklist(["ellipse", "rectangle"]), "Defaults to an ellipse.")),
  x: described(finite, "The depth of its centre."),
  y: described(finite, "How far its centre is from the left wall."),
  thickness: positive,
  width: positive,
  ...otherRock,
});

const noise = v.strictObject({
  seed: v.optional(v.pipe(finite, v.integer("must be whole"))),
  length: v.optional(described(positive, "The size of a bump. Defaults to a sixteenth of the width.")),
  saturation: v.optional(described(fraction, "The most that is added to the initial S, or taken from it.")),
  interface: v.optional(described(nonNegative, "The furthest that the interface is moved.")),
  inflow: v.optional(described(fraction, "The most by which the top's flux varies, as a share of it.")),
});

const plane = v.strictObject({
  width: described(positive, "y runs from 0 to this, between closed walls."),
  interface: v.optional(
    described(
      v.union([formula, finite, rows(finite)], "a formula in y, a number or a list of numbers"),
      "The x to which the step is moved: a formula in y, or values at even steps from wall to wall.",
    ),
  ),
  amplitude: v.optional(described(finite, "Multiplies the interface. Defaults to 1.")),
  inflow: v.optional(described(formula, "A formula in y that multiplies the top's wetting flux.")),
  noise: v.optional(noise),
  lenses: v.optional(
    v.pipe(v.array(lens), v.maxLength(LIMITS.lenses, `has more than the limit of ${LIMITS.lenses} lenses`)),
  ),
});

const phase = v.strictObject({
  name: v.optional(v.pipe(v.string(), v.maxLength(30, "has more than 30 characters"))),
  density: quantity,
  viscosity: quantity,
});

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
  plane: v.optional(described(plane, "Makes the run two-dimensional, on square cells of side column.dx.")),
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
      refinement: v.optional(
        described(
          v.pipe(
            finite,
            v.minValue(0.25, "must be at least 0.25"),
            v.maxValue(LIMITS.refinement, `is above the limit of ${LIMITS.refinement}`),
          ),
          "How many times finer than usual an adaptive mesh and its steps are. Defaults to 1.",
        ),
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
export type BoundarySpec = NonNullable<FlowSpec["top"]>;
export type PlaneSpec = NonNullable<Scenario["plane"]>;
export type LensSpec = NonNullable<PlaneSpec["lenses"]>[number];
