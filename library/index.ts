// The package's public interface. Everything exported here is promised for good.

import { check, meetTolerance } from "../kernels/analysis/accuracy/check.ts";
import { solve } from "../kernels/analysis/accuracy/completedRun.ts";
import { fieldProblem } from "../kernels/analysis/calibration/problem.ts";
import { checkDepths } from "../kernels/analysis/measurements/sensors.ts";
import { observe } from "../kernels/analysis/observe.ts";
import { centresOf } from "../kernels/discretisation/grid.ts";
import { planOutput, planRun } from "../kernels/discretisation/plan.ts";
import { InputError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import { poolOf } from "../kernels/pool.ts";
import { type Scenario } from "../kernels/scenario/schema.ts";
import { type Snapshot, snapshotOf } from "../kernels/simulation/solution.ts";
import { breathe } from "../kernels/slices.ts";
import type { Backend } from "../kernels/solvers/solver.ts";
import { limitProfiles } from "../kernels/theory/cellMeans.ts";
import { calibrated, type Calibration } from "../presentation/calibration.ts";
import { type Prediction, predictModel } from "../presentation/prediction.ts";
import { doubtOf } from "../presentation/sentences/accuracy.ts";
import { warningsOf } from "../presentation/sentences/verdict.ts";
import { outcomeOf, type Runner } from "../kernels/analysis/calibration/objective.ts";
import { type Readings, sampledSeries, type SampledSeries, seriesFrom } from "./series.ts";

export { InputError, RunError } from "../kernels/errors.ts";
export type { Calibration, Prediction, Scenario, Snapshot };

export interface Simulation {
  /** The kernel that ran. */
  backend: Backend;
  /** The mesh that it solved on. */
  mesh: "uniform" | "adaptive";
  /** The centres of the equal cells, from the top down. */
  x: Float64Array;
  /** Of a plane: the centres across the width. A snapshot then holds that many cells for each x, row by row. */
  y?: Float64Array;
  /** One for each of the scenario's times. */
  snapshots: Snapshot[];
  warnings: string[];
  /** If `depths` were given, even none: the balance and those probes, at the start and about 500 later times. */
  series?: SampledSeries;
}

/** Lets timers and abort handlers run between slices of work. */
const breathing = (signal: AbortSignal | undefined) => async (): Promise<void> => {
  await breathe();
  signal?.throwIfAborted();
};

/**
 * The vanishing-capillarity solution, sampled at any ξ = x/t in `xi`. With `observed` it is the limit that runs
 * approach at this τ/δ, which may take a run of a second or so. Throws `InputError` or `RunError`.
 */
export function predict(
  scenario: Scenario,
  options: { xi?: readonly number[]; observed?: boolean } = {},
): Prediction {
  const model = buildModel(scenario);
  return predictModel(options.observed ? observe(model) : model, options.xi ?? []);
}

/**
 * The limit of any column at the scenario's times, as means over the equal cells that a run reports on, whose
 * centres are `x`. `observed` is as for `predict`. Throws `InputError` or `RunError`.
 */
export function predictProfiles(
  scenario: Scenario,
  options: { observed?: boolean } = {},
): {
  x: Float64Array;
  snapshots: { t: number; S: Float64Array }[];
} {
  const model = buildModel(scenario);
  const mesh = planOutput(model);
  return { x: centresOf(mesh), snapshots: limitProfiles(options.observed ? observe(model) : model, mesh) };
}

/**
 * Runs the scenario on the CPU. With `ownCells`, each snapshot also holds the solver's own cells. With `check` it holds
 * its own `error`, and with a `tolerance` the run is refined until that is under it at every time. `depths` asks for the `series`.
 * Rejects with `InputError`, `RunError`, or the signal's reason.
 */
export async function simulate(
  scenario: Scenario,
  options: {
    signal?: AbortSignal;
    ownCells?: boolean;
    check?: boolean;
    tolerance?: number;
    depths?: readonly number[];
  } = {},
): Promise<Simulation> {
  const { signal, ownCells, tolerance, depths } = options;
  if (tolerance !== undefined && !(typeof tolerance === "number" && tolerance > 0))
    throw new InputError("tolerance", "must be a number above 0");
  const model = buildModel(scenario);
  const plan = planRun(model);
  if (depths) checkDepths(model, plan.halfLength, depths, "depths");
  const between = breathing(signal);
  const first = await solve(model, plan, between);
  const checked = tolerance
    ? await meetTolerance(first, tolerance, between)
    : options.check
      ? await check(first, between)
      : null;
  const { setup, solutions, warnings } = checked?.completed ?? first;
  return {
    backend: "cpu",
    mesh: plan.mesh,
    x: centresOf(plan),
    ...(model.plane && { y: new Float64Array(plan.columns).map((_, n) => (n + 0.5) * plan.dx) }),
    snapshots: solutions.map((solution, n) => ({
      ...snapshotOf({ model, plan }, solution, ownCells),
      ...(checked && { error: checked.errors[n] }),
    })),
    ...(depths && { series: await sampledSeries(model, setup.plan, depths, between) }),
    warnings: [...warningsOf(model, setup.plan), ...warnings, checked ? doubtOf(checked) : ""].filter(
      Boolean,
    ),
  };
}

/**
 * Fits the fields that `free` names, each as PATH or PATH=LOW:HIGH, and gives what `calibrate --json` prints. With none it
 * only compares. It runs on this thread. Rejects with `InputError`, `RunError`, or the signal's reason.
 */
export async function calibrate(
  scenario: Scenario,
  data: readonly Readings[],
  options: { free?: readonly string[]; laws?: boolean; signal?: AbortSignal } = {},
): Promise<Calibration> {
  const model = buildModel(scenario);
  const series = data.map((readings, n) => seriesFrom(model, readings, `data.${n}`));
  const between = breathing(options.signal);
  const pool = poolOf(1, () => series);
  const run: Runner = (own) => pool.lend((all) => between().then(() => outcomeOf(own, all, between)));
  return (
    await calibrated(fieldProblem(model.scenario, series, options.free ?? []), options.laws ?? false, run)
  ).calibration;
}
