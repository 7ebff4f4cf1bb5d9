import { planRun, uniformSteps, type Plan } from "../../discretisation/plan.ts";
import { InputError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import { isWaveless } from "../../model/flow.ts";
import { isEndless, refusePlane, type Model } from "../../model/model.ts";
import { withFields } from "../../scenario/edit.ts";
import { deltaFields, onFitMesh } from "../../simulation/variants/delta.ts";
import { forecastOf } from "../../theory/evolution.ts";
import { observedModel } from "../../theory/observed.ts";
import { refined, solve, within, type Progress, type CompletedRun } from "../accuracy/completedRun.ts";
import { pointwise, richardson } from "../accuracy/estimate.ts";
import { distanceFrom, distancesOf } from "../distance.ts";
import { measureFluxSlowly, observeSlowly } from "../observe.ts";

export interface DeltaRow {
  delta: number;
  /** The distance from the paper's limit, and its order in δ since the row before. */
  l1: number;
  order: number | null;
  classicalL1: number | null;
  classicalOrder: number | null;
  observedL1: number | null;
  observedOrder: number | null;
  /** The run's own error, from one half as fine. A distance within twice that says nothing of δ, and has no order. */
  error: number;
  /** Whether that is so of the distance from the paper's limit, or from the observed one. */
  solverLimited: boolean;
  /** Where the solver could not keep its tolerance. */
  warning?: string;
}

export interface MeshRow {
  /** On an adaptive mesh, the mean width of its cells. */
  dx: number;
  /** The distance from the run on the next finer mesh, and its order in dx since the row before. */
  error: number;
  order: number | null;
  /** The distance from the limit, which is due to δ once the error is small beside it. */
  l1: number | null;
}

/** Cells × steps: a uniform mesh that would take more gives way to the adaptive one. */
const AFFORDABLE = 4e8;

function orderBetween(
  sizes: [number | undefined, number],
  errors: [number | null | undefined, number | null],
): number | null {
  const order = Math.log((errors[0] ?? NaN) / (errors[1] ?? NaN)) / Math.log((sizes[0] ?? NaN) / sizes[1]);
  return Number.isFinite(order) ? order : null;
}

/** The estimate of an error can be as little as half the true one, so a distance counts only past twice that. */
const aboveError = (distance: number | null, error: number): number | null =>
  distance !== null && distance > 2 * error ? distance : null;

/** The distances from the limits at the last time as δ varies, with τ, and on a uniform mesh dx, in proportion. */
export async function* deltaStudy(
  model: Model,
  deltas: number[],
  onProgress?: Progress,
): AsyncGenerator<DeltaRow> {
  refusePlane(model, "a sweep in δ");
  const { scenario, scales, endTime } = model;
  const plan = planRun(model);
  if (isWaveless(model.flow))
    throw new InputError(
      "flow.gravity",
      "is 0, so δ only sets the pace, and there is no limit in it to converge to",
    );
  if (!forecastOf(model, plan).limit.outlineAt(endTime))
    throw new InputError(
      "initial.profile",
      "has too many turns for front tracking to give a limit to converge to",
    );
  // All runs are planned first, so that one past the limits is refused before any work.
  const runs = deltas.map((delta) => {
    const scaled = withFields(scenario, {
      ...deltaFields(model, delta),
      "column.halfLength": isEndless(model) ? scenario.column?.halfLength : plan.halfLength,
      "column.dx": plan.mesh === "uniform" ? (plan.dx * delta) / scales.delta : undefined,
      times: [endTime],
    });
    const fit = onFitMesh(scaled, (each, mesh) => mesh.cells * uniformSteps(each, mesh) <= AFFORDABLE);
    const each = buildModel(
      fit.column?.mesh === "adaptive" ? withFields(fit, { "column.dx": undefined }) : fit,
    );
    return { model: each, plan: planRun(each) };
  });

  const measured = await measureFluxSlowly(model, () => onProgress?.(0));
  let before: DeltaRow | undefined;
  for (const [n, run] of runs.entries()) {
    const progress = within(onProgress, n / runs.length, (n + 1) / runs.length);
    const coarser = await solve(run.model, refined(run.model, run.plan, 1 / 2), within(progress, 0, 0.2));
    const completed = await solve(run.model, run.plan, within(progress, 0.2, 1));
    const {
      setup,
      solutions: [last],
      warnings: [warning],
    } = completed;
    const [error] = richardson(completed, coarser, pointwise);
    const { limit: l1, classical: classicalL1 } = distancesOf(setup, last);
    const observed = forecastOf(observedModel(setup.model, measured), setup.plan);
    const observedL1 = distanceFrom(setup, last, observed.limit);
    const row = { delta: deltas[n], l1: l1 ?? NaN, classicalL1, observedL1, error };
    const orderOf = (key: "l1" | "classicalL1" | "observedL1"): number | null =>
      orderBetween(
        [before?.delta, row.delta],
        [before && aboveError(before[key], before.error), aboveError(row[key], error)],
      );
    before = {
      ...row,
      order: orderOf("l1"),
      classicalOrder: orderOf("classicalL1"),
      observedOrder: orderOf("observedL1"),
      solverLimited: [l1, observedL1].some((distance) => distance !== null && !aboveError(distance, error)),
      ...(warning && { warning }),
    };
    yield before;
  }
}

/** Four meshes about the scenario's own, each twice as fine as the last in space and in time. */
function finerMeshes(model: Model): Plan[] {
  const plan = planRun(model);
  if (plan.mesh === "adaptive") return [1 / 4, 1 / 2, 1, 2].map((factor) => refined(model, plan, factor));
  const coarsest = refined(model, { ...plan, maxStep: Infinity }, Math.max(1 / 2, 4 / plan.cells));
  return [1, 2, 4, 8].map((factor) => refined(model, coarsest, factor));
}

/** Numerical error at fixed δ. */
export async function* meshStudy(given: Model, onProgress?: Progress): AsyncGenerator<MeshRow> {
  refusePlane(given, "a mesh study");
  const model = buildModel(withFields(given.scenario, { times: [given.endTime] }));
  const plans = finerMeshes(model);
  const observed = await observeSlowly(model, () => onProgress?.(0));
  let coarse: CompletedRun | undefined;
  let before: MeshRow | undefined;
  for (const [n, plan] of plans.entries()) {
    const fine = await solve(model, plan, within(onProgress, n / plans.length, (n + 1) / plans.length));
    if (coarse) {
      const [[error], [last]] = [pointwise(coarse, fine), coarse.solutions];
      before = {
        dx: (2 * plan.halfLength) / last.grid.cells,
        error,
        order: orderBetween([2, 1], [before?.error, error]),
        l1: distancesOf({ ...coarse.setup, model: observed }, last).limit,
      };
      yield before;
    }
    coarse = fine;
  }
}
