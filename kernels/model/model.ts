import { cached } from "../cache.ts";
import { InputError, within } from "../errors.ts";
import type { Drive } from "../physics/drive.ts";
import type { Curves } from "../physics/retention/mainCurves.ts";
import { buildRock, type Rock } from "../physics/rock.ts";
import { checkAscending } from "../scenario/checks.ts";
import { deriveScales, mobileRangeOf, type Scales } from "../scenario/scales.ts";
import type { LayerSpec, Scenario } from "../scenario/schema.ts";
import { show } from "../text.ts";
import { buildFlow, firstGravity, firstTotal, type Flow } from "./flow.ts";
import { buildInitial, type Initial } from "./initial.ts";
import { buildPlane, type Plane } from "./plane.ts";

/** One rock, from `from` down to `to`. The first and last are endless. */
export interface Layer {
  from: number;
  to: number;
  rock: Rock;
}

/**
 * φ S_t + [u f(S) + h(S)(±g + δ p_x)]_x = 0 with its laws and data, in the scenario's own units. x points down,
 * and the sign is `scales.gravity`.
 */
export interface Model {
  scenario: Scenario;
  /** The scenario's own rock, which lies above any layers. */
  rock: Rock;
  /** The whole column from the top down. Neighbours differ. */
  layers: Layer[];
  initial: Initial;
  delta: number;
  tau: number;
  scales: Scales;
  flow: Flow;
  /** With one, the rest of the model is the column that its runs are compared with. */
  plane: Plane | null;
  endTime: number;
}

/** The rock at x. On a boundary it is the one below. */
export function rockAt({ layers }: Pick<Model, "layers">, x: number): Rock {
  let [low, high] = [0, layers.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (x < layers[middle].to) high = middle;
    else low = middle + 1;
  }
  return layers[low].rock;
}

/** The rocks just above and just below x. */
export function rocksBeside(model: Pick<Model, "layers">, x = 0): { top: Rock; bottom: Rock } {
  const bottom = rockAt(model, x);
  return { top: model.layers.find(({ to }) => to === x)?.rock ?? bottom, bottom };
}

export function rocksOf({ layers, plane }: Pick<Model, "layers" | "plane">): Rock[] {
  return [...new Set([...layers, ...(plane?.lenses ?? [])].map(({ rock }) => rock))];
}

export function traps(model: Model): boolean {
  return rocksOf(model).some(({ capillary }) => capillary.trapping > 0);
}

/**
 * Whether every wave starts at x = 0 in an open column, which then has no need of ends. A saturated zone
 * between unlike rocks or pasts is under pressure, and feels the ends at once.
 */
export function isEndless(model: Model): boolean {
  const { initial, flow, layers } = model;
  if (flow.richards && (layers.length > 1 || traps(model))) return false;
  return initial.step !== null && flow.ends === "open" && layers.slice(1).every(({ from }) => from === 0);
}

function checkInside(field: string, x: number, halfLength = Infinity): void {
  if (Math.abs(x) >= halfLength)
    throw new InputError(
      field,
      `is ${show(x, 6)}, outside the column, which runs from ${show(-halfLength, 6)} to ${show(halfLength, 6)}`,
    );
}

function checkBoundary(from: number, above: number, halfLength?: number): void {
  if (from <= above)
    throw new InputError(
      "from",
      `must lie below the layer before, at ${show(above, 6)}, not at ${show(from, 6)}`,
    );
  checkInside("from", from, halfLength);
}

type OtherRock = Omit<LayerSpec, "from">;

/** The share of a layer that S fills and empties, over that of the scenario's own rock. */
function poresOf(layer: OtherRock, { physical }: Scenario): number {
  const { porosityRatio = 1 } = layer;
  const own = (["residualWetting", "residualNonWetting"] as const).find((key) => layer[key] !== undefined);
  if (!own) return porosityRatio;
  if (!physical) throw new InputError(own, "needs the physical block");
  const range = mobileRangeOf(physical, layer);
  if (range <= 0) throw new InputError(own, "and the other residual must add up to less than 1");
  return porosityRatio * (range / mobileRangeOf(physical));
}

function rockOf(scenario: Scenario, scales: Scales, spec: OtherRock = {}): Rock {
  const { permeabilityRatio, flux = scenario.flux, capillary = scenario.capillary } = spec;
  const drive: Drive = {
    total: scales.gravity * firstTotal(scenario, scales) + 0,
    // The theory of one step is for a wetting phase that sinks. Front tracking takes each period as it is.
    gravity: Math.max(firstGravity(scenario), 0),
  };
  const porosityRatio = poresOf(spec, scenario);
  return buildRock({ permeabilityRatio, porosityRatio, flux, capillary }, scales, drive);
}

function buildLayers(scenario: Scenario, scales: Scales): Layer[] {
  const { layers: specs = [], column } = scenario;
  const layers = [{ from: -Infinity, to: Infinity, rock: rockOf(scenario, scales) }];
  specs.forEach((spec, n) =>
    within(`layers.${n}`, () => {
      const { from } = spec;
      checkBoundary(from, specs[n - 1]?.from ?? -Infinity, column?.halfLength);
      const rock = rockOf(scenario, scales, spec);
      const above = layers[layers.length - 1];
      if (rock === above.rock) return;
      above.to = from;
      layers.push({ from, to: Infinity, rock });
    }),
  );
  return layers;
}

/** Turns a scenario whose form has been checked into functions. Throws `InputError`. */
export function modelOf(scenario: Scenario): Model {
  checkAscending("times", scenario.times);
  const endTime = scenario.times[scenario.times.length - 1];
  if (endTime === 0) throw new InputError("times", "needs a time above 0");
  const scales = deriveScales(scenario);
  const layers = buildLayers(scenario, scales);
  const { profile } = scenario.initial;
  if (profile?.type === "steps")
    profile.x.forEach((x, n) => checkInside(`initial.profile.x.${n}`, x, scenario.column?.halfLength));
  // A curve that ends below 0 is saturated only there.
  const surface = Math.min(layers[0].rock.capillary.imbibition(1), 0);
  const flow = buildFlow(scenario, scales, surface, endTime);
  const delta = (scales.delta * scales.length) / scales.pressure;
  const { top, bottom } = rocksBeside({ layers });
  const setting = {
    beside: { top: top.capillary, bottom: bottom.capillary },
    curvesAt: (x: number): Curves => rockAt({ layers }, x).capillary,
    restingSlope: (-scales.gravity * flow.periods[0].gravity) / delta,
    width: scenario.plane?.width,
  };
  return {
    scenario,
    rock: layers[0].rock,
    layers,
    initial: buildInitial(scenario.initial, setting, scales),
    delta,
    tau: scales.tau * scales.pressure * scales.time,
    scales,
    flow,
    plane: buildPlane(scenario, (lens) => rockOf(scenario, scales, lens)),
    endTime,
  };
}

/**
 * The column with x pointing the way that the wetting phase goes: itself, or upside down where that phase
 * is the lighter. The kernels and the theory work on this, and their results are turned back.
 */
export const sinking = cached((model: Model): Model => {
  if (model.scales.gravity === 1) return model;
  const { step, saturation, topPressure, bottomPressure, kinks, jumps } = model.initial;
  const mirrored = (places: number[]): number[] => places.map((x) => 0 - x).reverse();
  return {
    ...model,
    scales: { ...model.scales, gravity: 1 },
    layers: model.layers.map(({ from, to, rock }) => ({ from: 0 - to, to: 0 - from, rock })).reverse(),
    flow: {
      ...model.flow,
      periods: model.flow.periods.map(({ from, total, gravity, top, bottom }) => ({
        from,
        gravity,
        total: 0 - total,
        top: bottom,
        bottom: top,
      })),
    },
    initial: {
      step: step && { top: step.bottom, bottom: step.top },
      saturation: (x) => saturation(-x),
      topPressure: bottomPressure,
      bottomPressure: topPressure,
      kinks: mirrored(kinks),
      jumps: jumps && mirrored(jumps),
    },
  };
});

/** For the studies that have no meaning in two dimensions. `what` is the subject of a sentence. */
export function refusePlane({ plane }: Model, what: string): void {
  if (plane) throw new InputError("plane", `${what} is for columns; leave the plane out`);
}
