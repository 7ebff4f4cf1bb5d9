import { cached, recent, recentFor } from "../../cache.ts";
import { waveScalesOf } from "../../discretisation/waveScales.ts";
import { isWaveless } from "../../model/flow.ts";
import { isEndless, type Model, modelOf, sinking } from "../../model/model.ts";
import { round } from "../../numbers.ts";
import type { Rock } from "../../physics/rock.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { pulse } from "../../slices.ts";
import { remembers } from "../halves.ts";
import { plainRock, solveTheory } from "../theory.ts";
import { pack, type Packed, unpack } from "./packing.ts";
import { type Relaxation, track, type Tracked } from "./tracker.ts";

/** All that a worker needs to track a column. */
export interface TrackingRequest {
  scenario: Scenario;
  halfLength: number;
  classical: boolean;
  relaxation: Relaxation;
}

/** Where tracking goes that outlasts `patienceMs`. An answer of undefined means that it could not be done there. */
export interface Elsewhere {
  patienceMs: number;
  ask(request: TrackingRequest, onAnswer: (packed: Packed | null | undefined) => void): void;
}

let elsewhere: Elsewhere | undefined;
export const trackElsewhere = (where: Elsewhere): void => void (elsewhere = where);

/** Gives the fronts, or undefined while they are being tracked elsewhere. */
type Tracking = () => Tracked | null | undefined;

/** The limit does not depend on δ, at a fixed τ/δ, so a slider's runs share their fronts. A model keeps its own. */
const [shared, kept] = [recent<Tracking>(4), recentFor<Model, Tracking>(4)];

const keyOf = cached((model: Model): string => {
  const { flux, capillary, layers, initial, physical, flow, column } = model.scenario;
  // A head of water is δ p, and a start by its pressure may be hydrostatic.
  const delta = model.flow.richards || model.initial.pressure ? model.delta : 0;
  return JSON.stringify([
    flux,
    capillary,
    layers,
    initial,
    physical,
    flow,
    column?.ends,
    delta,
    model.endTime,
  ]);
});

export const hasPlateau = (tracked: Tracked | null | undefined): boolean =>
  tracked?.fronts.some(({ relaxation }) => relaxation === "plateau") ?? false;

/** The model that is tracked. If `classical`, it has neither hysteresis nor trapping. */
function trackedModel(model: Model, classical: boolean): Model {
  const down = sinking(model);
  return classical
    ? { ...down, layers: down.layers.map((layer) => ({ ...layer, rock: plainRock(layer.rock) })) }
    : down;
}

const rocksIn = ({ layers }: Model): Rock[] => layers.map(({ rock }) => rock);

/** The worker's side of `Elsewhere`. */
export function answerTracking({
  scenario,
  halfLength,
  classical,
  relaxation,
}: TrackingRequest): Packed | null {
  const model = trackedModel(modelOf(scenario), classical);
  const tracked = track(model, halfLength, relaxation);
  return tracked && pack(tracked, rocksIn(model));
}

const IMPATIENT = new Error("Front tracking has outlasted its time.");

function startTracking(original: Model, request: TrackingRequest): Tracking {
  const model = trackedModel(original, request.classical);
  const here = (onWork?: () => void): Tracked | null =>
    track(model, request.halfLength, request.relaxation, onWork);
  let tracked: Tracked | null | undefined;
  const deadline = performance.now() + (elsewhere?.patienceMs ?? Infinity);
  try {
    tracked = here(() => {
      pulse.beat();
      // A finished diagram still makes polygons when it is read.
      if (tracked === undefined && performance.now() > deadline) throw IMPATIENT;
    });
  } catch (error) {
    if (error !== IMPATIENT) throw error;
  }
  return () => {
    if (tracked === undefined)
      elsewhere?.ask(
        request,
        (packed) => (tracked = packed === undefined ? here() : packed && unpack(packed, rocksIn(model))),
      );
    return tracked;
  };
}

/**
 * The fronts of `sinking(model)`. If `classical`, they have neither hysteresis, nor trapping, nor relaxation. Null if
 * there are none, and undefined while they are being tracked elsewhere.
 */
export function trackedColumn(
  model: Model,
  halfLength: number,
  classical: boolean,
): Tracked | null | undefined {
  if (isWaveless(model.flow)) return null;
  if (classical && !model.layers.some(({ rock }) => remembers(rock))) {
    const own = trackedColumn(model, halfLength, false);
    if (!hasPlateau(own)) return own;
  }
  const observed = classical ? undefined : solveTheory(model).observed;
  const relaxation = {
    lambda: observed ? round(model.tau / model.delta, 9) : 0,
    measuredFlux: observed?.layer?.shifts ? observed.layer.measured.flux : undefined,
  };
  const key = `${halfLength} ${classical} ${relaxation.lambda} ${relaxation.measuredFlux}`;
  const start = (): Tracking => {
    const reach = isEndless(model) ? 2 * waveScalesOf(model).topSpeed * model.endTime : 0;
    return startTracking(model, {
      scenario: model.scenario,
      halfLength: Math.max(halfLength, reach),
      classical,
      relaxation,
    });
  };
  return kept(model)(key, () => shared(`${key} ${keyOf(model)}`, start))();
}
