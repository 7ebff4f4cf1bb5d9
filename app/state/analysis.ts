import type { Solved } from "../../formats/figure/profile.ts";
import { InputError } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/model.ts";
import { planRun, type Plan } from "../../kernels/run/mesh.ts";
import { reachOf } from "../../kernels/studies/reduce.ts";
import { warningsOf } from "../../kernels/studies/verdict.ts";
import { solveTheory } from "../../kernels/theory/limit.ts";

export interface Analysis extends Solved {
  warnings: string[];
  /** Why there is a prediction but no run. */
  unrunnable: InputError | null;
}

/** Everything that can be said of a scenario at once, without running it. Throws `InputError`. */
export function analyse(scenario: unknown): Analysis {
  const model = buildModel(scenario);
  let plan: Plan | null = null;
  let unrunnable: InputError | null = null;
  try {
    plan = planRun(model);
  } catch (error) {
    if (!(error instanceof InputError && error.field.startsWith("capillary"))) throw error;
    unrunnable = error;
  }
  const theory = solveTheory(model);
  return {
    model,
    plan,
    theory,
    reach: reachOf(model, plan, theory),
    unrunnable,
    warnings: plan ? warningsOf(model, plan, theory) : [],
  };
}
