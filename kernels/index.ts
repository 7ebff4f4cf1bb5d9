// The package's public interface. Everything exported here is promised for good.

import { buildModel } from "./model/validate.ts";
import type { Scenario } from "./model/scenario.ts";
import { centresOf } from "./run/grid.ts";
import { snapshotOf, type Snapshot } from "./run/moment.ts";
import { planOutput } from "./run/plan.ts";
import type { Backend } from "./run/solver.ts";
import { runOnCpu } from "./start.ts";
import { observe } from "./studies/observe.ts";
import { warningsOf } from "./studies/verdict.ts";
import { limitProfiles } from "./theory/evolution.ts";
import { predictModel, type Prediction } from "./theory/prediction.ts";

export { InputError, RunError } from "./errors.ts";
export type { Prediction, Scenario, Snapshot };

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
}

/**
 * The vanishing-capillarity solution, sampled at any ξ = x/t in `xi`. With `observed` it is the limit that runs
 * approach at this τ/δ, which may take a run of a second or so. Throws `InputError` or `RunError`.
 */
export function predict(
  scenario: Scenario,
  options: { xi?: readonly number[]; observed?: boolean } = {},
): Prediction {
  const model = buildModel(scenario);
  return predictModel(model, options.xi ?? [], options.observed ? observe(model) : null);
}

/**
 * The limit of any column at the scenario's times, as means over the equal cells that a run reports on, whose
 * centres are `x`. Throws `InputError`.
 */
export function predictProfiles(scenario: Scenario): {
  x: Float64Array;
  snapshots: { t: number; S: Float64Array }[];
} {
  const model = buildModel(scenario);
  const mesh = planOutput(model);
  return { x: centresOf(mesh), snapshots: limitProfiles(model, mesh) };
}

/**
 * Runs the scenario on the CPU. With `ownCells`, each snapshot also holds the solver's own cells.
 * Rejects with `InputError`, `RunError`, or the signal's reason.
 */
export async function simulate(
  scenario: Scenario,
  options: { signal?: AbortSignal; ownCells?: boolean } = {},
): Promise<Simulation> {
  const model = buildModel(scenario);
  const run = runOnCpu(model);
  const { plan } = run.setup;
  const moments = await run.finish(async () => {
    // Lets timers and abort handlers run between slices of work.
    await new Promise((resume) => setTimeout(resume));
    options.signal?.throwIfAborted();
  });
  return {
    backend: "cpu",
    mesh: plan.mesh,
    x: centresOf(plan),
    ...(model.plane && { y: new Float64Array(plan.columns).map((_, n) => (n + 0.5) * plan.dx) }),
    snapshots: moments.map((moment) => snapshotOf(run.setup, moment, options.ownCells)),
    warnings: [...warningsOf(model, plan), ...run.warnings],
  };
}
