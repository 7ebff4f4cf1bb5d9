import { waveScalesOf } from "../discretisation/waveScales.ts";
import { RunError } from "../errors.ts";
import { rocksBeside, sinking, type Model } from "../model/model.ts";
import { intervalOf } from "../numbers.ts";
import { SLICE_MS } from "../slices.ts";
import { adaptiveProblem } from "../solvers/adaptive/problem.ts";
import { AdaptiveSolver } from "../solvers/adaptive/solver.ts";
import { Stuck } from "../solvers/solver.ts";
import { needsRun, observedModel } from "../theory/observed.ts";
import { type MeasuredFlux, paperModel, solveTheory } from "../theory/theory.ts";

/** In widths of a usual front: how far the fastest wave goes in the long run. */
const TRAVEL = 4e4;
/** Coarser cells than usual are no check: they can freeze an undershoot into the layer. */
const FINER = 2;
/** On random soils, runs on yet finer cells moved the flux by up to this share of what the layer adds to it. */
const UNSEEN = 0.015;

/** The two rocks that meet at x = 0, without ends, for long enough that the layer has settled. */
function endless(model: Model, travel = TRAVEL): Model {
  const { top, bottom } = rocksBeside(model);
  const split = [
    { from: -Infinity, to: 0, rock: top },
    { from: 0, to: Infinity, rock: bottom },
  ];
  const layers = top === bottom ? [{ ...split[0], to: Infinity }] : split;
  const end = { kind: "atmospheric", inflow: NaN, minPressure: -Infinity, maxPressure: Infinity } as const;
  const periods = [{ ...model.flow.periods[0], top: end, bottom: end }];
  const open: Model = {
    ...model,
    rock: top,
    layers,
    plane: null,
    flow: { ...model.flow, periods, ends: "open" },
  };
  const { usualWidth, speed } = waveScalesOf(open);
  return { ...open, endTime: (travel * usualWidth) / speed };
}

/** The mean flux through x = 0 over the second quarter of the run and over its last half, from what has passed. */
function* lateFluxes(model: Model, refinement: number): Generator<void, number[]> {
  const problem = adaptiveProblem(model, { ...waveScalesOf(model), halfLength: Infinity, refinement });
  const solver = new AdaptiveSolver(problem);
  const { porosity } = rocksBeside(model).bottom;
  const times = [0.25, 0.5, 1].map((share) => share * problem.endTime);
  const passed: number[] = [];
  for (const t of times) {
    while (solver.t < t) yield solver.advance(t, Infinity, SLICE_MS);
    const { S, faces = [] } = solver.read();
    let gained = 0;
    for (let i = intervalOf(faces, 0); i < S.length; i++)
      gained += (faces[i + 1] - faces[i]) * (S[i] - problem.beyond[1]);
    passed.push(porosity * gained - solver.admitted.bottom);
  }
  return [1, 2].map((n) => (problem.units.speed * (passed[n] - passed[n - 1])) / (times[n] - times[n - 1]));
}

/**
 * Measures the flux that a held shock really passes, and pauses between slices of the work. The uncertainty
 * is how much it still drifts, plus how far a run on the usual cells lies from it, plus what the two may both miss.
 */
function* measureFlux(original: Model): Generator<void, MeasuredFlux | null> {
  if (original.plane || !needsRun(original)) return null;
  const model = endless(sinking(paperModel(original)));
  try {
    const [earlier, flux] = yield* lateFluxes(model, FINER);
    const [, coarse] = yield* lateFluxes(model, 1);
    const added = Math.abs(flux - (solveTheory(model).limit?.interface.flux ?? flux));
    const seen = Math.abs(flux - earlier) + Math.abs(flux - coarse);
    return { flux, uncertainty: seen + UNSEEN * added + 1e-6 * flux };
  } catch (error) {
    throw error instanceof Stuck
      ? new RunError(`The long run that measures the observed limit failed: ${error.message}.`)
      : error;
  }
}

/** The model with its observed limit, which may take a long run. */
export function observe(model: Model): Model {
  const work = measureFlux(model);
  for (;;) {
    const { done, value } = work.next();
    if (done) return observedModel(model, value);
  }
}

/** As `measureFlux`, with `breathe` awaited between slices. */
export async function measureFluxSlowly(
  model: Model,
  breathe: () => void | Promise<void>,
): Promise<MeasuredFlux | null> {
  for (const work = measureFlux(model); ; await breathe()) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** As `observe`, with `breathe` awaited between slices. */
export async function observeSlowly(model: Model, breathe: () => void | Promise<void>): Promise<Model> {
  return observedModel(model, await measureFluxSlowly(model, breathe));
}
