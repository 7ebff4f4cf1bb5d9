// The package's public interface. Everything exported here is promised for good.

import { runOnCpu } from "./cpu/start.ts";
import { buildModel } from "./model/model.ts";
import type { Scenario } from "./model/scenario.ts";
import { centreOf } from "./run/mesh.ts";
import type { Snapshot } from "./run/run.ts";
import type { Backend } from "./run/solver.ts";
import { warningsOf } from "./studies/verdict.ts";
import { solveTheory } from "./theory/limit.ts";
import { predictModel, type Prediction } from "./theory/prediction.ts";

export { InputError, RunError } from "./errors.ts";
export type { Prediction, Scenario, Snapshot };

export interface Simulation {
  /** The kernel that ran. */
  backend: Backend;
  /** The cell centres, from the top down. */
  x: Float64Array;
  /** One for each of the scenario's times. */
  snapshots: Snapshot[];
  warnings: string[];
}

/** The vanishing-capillarity solution, sampled at any ξ = x/t in `xi`. Throws `InputError`. */
export function predict(scenario: Scenario, options: { xi?: readonly number[] } = {}): Prediction {
  return predictModel(buildModel(scenario), options.xi ?? []);
}

/** Runs the scenario on the CPU. Rejects with `InputError`, `RunError`, or the signal's reason. */
export async function simulate(
  scenario: Scenario,
  options: { signal?: AbortSignal } = {},
): Promise<Simulation> {
  const model = buildModel(scenario);
  const run = runOnCpu(model);
  const { plan } = run.setup;
  const snapshots = await run.finish(async () => {
    // Lets timers and abort handlers run between slices of work.
    await new Promise((resume) => setTimeout(resume));
    options.signal?.throwIfAborted();
  });
  return {
    backend: "cpu",
    x: Float64Array.from({ length: plan.cells }, (_, i) => centreOf(plan, i)),
    snapshots,
    warnings: warningsOf(model, plan, solveTheory(model)),
  };
}
