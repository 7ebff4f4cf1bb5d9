import { deferredTheory } from "#deferredTheory";
import { framingOf, fullFraming } from "../../formats/figure/framing.ts";
import type { Solved } from "../../formats/figure/profile.ts";
import { columnOf, planRun, type Plan } from "../../kernels/discretisation/plan.ts";
import { InputError } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { isEndless, type Model } from "../../kernels/model/model.ts";
import type { BackendRequest } from "../../kernels/solvers/solver.ts";
import { forecastOf } from "../../kernels/theory/evolution.ts";
import { solveTheory } from "../../kernels/theory/theory.ts";
import { reachOf } from "../../presentation/pixels/reduce.ts";
import { warningsOf } from "../../presentation/sentences/verdict.ts";

export interface Analysis extends Solved {
  /** The user has asked for all of every axis. */
  fullRange: boolean;
  warnings: string[];
  /** Why there is a prediction but no run. */
  unrunnable: InputError | null;
}

/** Everything that can be said of a scenario at once, without running it. Throws `InputError`. */
export function analyse(
  scenario: unknown,
  { backend, fullRange = false }: { backend?: BackendRequest; fullRange?: boolean },
): Analysis {
  const model = buildModel(scenario);
  let plan: Plan | null = null;
  let unrunnable: InputError | null = null;
  try {
    plan = planRun(model, backend);
  } catch (error) {
    if (!(error instanceof InputError && error.field.includes("capillary"))) throw error;
    unrunnable = error;
  }
  const warnings = plan ? warningsOf(model, plan) : [];
  return withModel(
    { plan, unrunnable, warnings, fullRange },
    deferredTheory.loaded?.observedModel(model) ?? model,
  );
}

/** The analysis with the theory of this model: the paper's, or the observed limit. */
export function withModel(
  known: Pick<Analysis, "plan" | "unrunnable" | "warnings" | "fullRange">,
  model: Model,
): Analysis {
  const { plan, fullRange } = known;
  const theory = solveTheory(model);
  const reach = reachOf(model, plan, theory);
  const forecast = forecastOf(model, plan ?? (isEndless(model) ? { halfLength: reach } : columnOf(model)));
  const framing = fullRange || model.plane ? fullFraming(reach) : framingOf(model, plan, theory, reach);
  return { ...known, model, theory, reach, forecast, framing };
}
