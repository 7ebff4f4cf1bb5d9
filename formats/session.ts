import * as v from "valibot";
import { LIMITS } from "../kernels/scenario/limits.ts";
import { scenarioSchema } from "../kernels/scenario/schema.ts";
import { validate } from "../kernels/scenario/validate.ts";

// The stored forms of the page's state. Each carries a version, and test/fixtures/stored holds one of each.

export const VIEWS = [
  "lab",
  "flow",
  "paper",
  "shocks",
  "regimes",
  "relaxation",
  "compare",
  "converge",
  "data",
  "measure",
  "speed",
  "talk",
] as const;
export const CHARTS = [
  "profile",
  "flux",
  "pressure",
  "fan",
  "tangents",
  "region",
  "twin",
  "crossing",
  "shock-flux",
  "shock-pressure",
  "limits",
  "validation",
  "validation-pressure",
  "chord",
  "front",
  "map",
  "delta",
  "mesh",
  "layer",
  "layer-pressure",
  "trapped",
  "permeability",
  "balance",
  "sensors",
  "sensors-pressure",
  "plane",
  "wave",
  "orbit",
  "overshoot",
  "rain",
  "similarity",
] as const;
/** What the image of a plane can show. */
export const FIELDS = ["S", "p", "trapped", "state"] as const;
/** What a step of a talk can offer its speaker. */
export const STAGE_CONTROLS = [
  "states",
  "delta",
  "tau",
  "curves",
  "law",
  "hysteresis",
  "relaxation",
  "flow",
  "amplitude",
  "field",
] as const;

export const MOST_PINS = 4;
export const MOST_DEPTHS = 10;
export const MOST_STEPS = 100;
export const MOST_CONTROLS = 3;

const finite = v.pipe(v.number(), v.finite("must be a finite number"));
const fraction = v.pipe(
  v.number(),
  v.minValue(0, "must be between 0 and 1"),
  v.maxValue(1, "must be between 0 and 1"),
);
const text = (most: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.maxLength(most, `has more than ${most} characters`));
const numbers = v.pipe(
  v.array(finite),
  v.minLength(2, "needs 2 rows"),
  v.maxLength(LIMITS.tableRows, "has too many rows"),
);

const pins = v.optional(
  v.pipe(v.array(scenarioSchema), v.maxLength(MOST_PINS, `holds at most ${MOST_PINS} runs`)),
);

/** How a plane is shown. If its mesh `followsMachine`, the scenario's own gives way to the finest that plays live. Else it is fixed. */
const image = {
  field: v.optional(v.picklist(FIELDS)),
  streamlines: v.optional(v.boolean()),
  followsMachine: v.optional(v.boolean()),
};

const index = v.pipe(v.number(), v.integer("must be whole"), v.minValue(0, "must be 0 or more"));

/** Files that this browser keeps, by the key of each lot that came together, and what the user has said of them. */
const brought = {
  lots: v.array(text(40)),
  answers: v.record(
    v.string(),
    v.union([finite, v.boolean(), v.string(), v.record(v.string(), v.string())], "an answer"),
  ),
};

/** @public scripts/build.js writes it out as JSON Schema. */
export const talkSchema = v.strictObject({
  $schema: v.optional(v.string()),
  version: v.literal(1),
  steps: v.pipe(
    v.array(
      v.strictObject({
        title: text(200),
        caption: text(2000),
        charts: v.pipe(
          v.array(v.picklist(CHARTS)),
          v.minLength(1, "needs a chart"),
          v.maxLength(2, "holds at most 2 charts"),
        ),
        scenario: scenarioSchema,
        controls: v.optional(
          v.pipe(
            v.array(v.picklist(STAGE_CONTROLS)),
            v.maxLength(MOST_CONTROLS, `holds at most ${MOST_CONTROLS} controls`),
          ),
        ),
        notes: v.optional(text(4000)),
        pins,
        ...image,
      }),
    ),
    v.minLength(1, "needs at least one step"),
    v.maxLength(MOST_STEPS, `has more than ${MOST_STEPS} steps`),
  ),
});

const sessionSchema = v.strictObject({
  version: v.literal(1),
  scenario: scenarioSchema,
  view: v.optional(v.picklist(VIEWS)),
  backend: v.optional(v.picklist(["auto", "cpu", "gpu"])),
  /** Where the scrubber was left. */
  time: v.optional(finite),
  zoom: v.optional(v.strictTuple([finite, finite])),
  /** The profile shows the solver's cells, or gives way to a close-up of x = 0. */
  cells: v.optional(v.boolean()),
  closeUp: v.optional(v.boolean()),
  /** Charts span their full range, and are not framed on what happens. */
  fullRange: v.optional(v.boolean()),
  /** The x of the cell whose path is traced, and on a plane its y. */
  probe: v.optional(finite),
  probeY: v.optional(finite),
  ...image,
  /** The verdict gives distances as areas, and not as shares. */
  areas: v.optional(v.boolean()),
  /** With physical units: what each field that has been edited held when the scenario was opened. */
  imported: v.optional(v.record(text(100), v.union([finite, text(60)], "a number or text"))),
  /** Below the top: where S and p are read against time. */
  depths: v.optional(
    v.pipe(v.array(finite), v.maxLength(MOST_DEPTHS, `holds at most ${MOST_DEPTHS} depths`)),
  ),
  /** The two states under judgement in the shocks view. */
  shock: v.optional(v.strictTuple([fraction, fraction])),
  pins,
  overlay: v.optional(v.strictObject({ name: text(200), t: v.optional(finite), x: numbers, S: numbers })),
  /** The column that was given width, to return to. */
  narrow: v.optional(v.strictObject({ scenario: scenarioSchema, pins })),
  /** The files or the typical soil that the scenario was made from. If `pending`, they have yet to give one. */
  data: v.optional(
    v.strictObject({ ...brought, texture: v.optional(text(40)), pending: v.optional(v.boolean()) }),
  ),
  /** Another solver's results, less the files that have been `removed`. */
  results: v.optional(v.strictObject({ ...brought, removed: v.array(v.string()) })),
  /** Readings from an experiment, or the `example`'s, and the fields that are `free` to be fitted to them. */
  measured: v.optional(
    v.strictObject({ ...brought, example: v.optional(v.boolean()), free: v.optional(v.array(text(400))) }),
  ),
  /** A talk that came in a link. The user's own is in the browser's storage, and never in an address. */
  talk: v.optional(talkSchema),
  /** The step being presented: of `talk` by its index, of the tour by its name, or of the user's own talk. */
  step: v.optional(v.union([index, text(40), v.strictObject({ own: index })], "an index or a name")),
});

const preferencesSchema = v.strictObject({
  version: v.literal(1),
  theme: v.optional(v.picklist(["light", "dark"])),
  talk: v.optional(talkSchema),
});

const cost = v.pipe(finite, v.minValue(0, "must be 0 or more"));
const paceSchema = v.strictObject({
  version: v.literal(1),
  adapter: v.string(),
  cpuPerCell: cost,
  gpuPerStep: cost,
  gpuPerCell: cost,
});

export type View = (typeof VIEWS)[number];
export type ChartName = (typeof CHARTS)[number];
export type Field = (typeof FIELDS)[number];
export type StageControl = (typeof STAGE_CONTROLS)[number];
export type Talk = v.InferOutput<typeof talkSchema>;
export type TalkStep = Talk["steps"][number];
/** Everything that the address holds. */
export type Session = v.InferOutput<typeof sessionSchema>;
/** What the browser keeps between visits. */
export type Preferences = v.InferOutput<typeof preferencesSchema>;

export function parseTalk(input: unknown): Talk {
  return validate(talkSchema, input, { kind: "talk", version: 1 });
}

export function parseSession(input: unknown): Session {
  return validate(sessionSchema, input, { kind: "link", version: 1 });
}

export function parsePreferences(input: unknown): Preferences {
  return validate(preferencesSchema, input, { kind: "browser storage", version: 1 });
}

/** The timings that the browser keeps for its GPU adapter. */
export function parsePace(input: unknown): v.InferOutput<typeof paceSchema> {
  return validate(paceSchema, input, { kind: "stored timing", version: 1 });
}
