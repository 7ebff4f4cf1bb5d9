import { planRun, uniformSteps, type Plan } from "../../discretisation/plan.ts";
import { InputError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import type { Model } from "../../model/model.ts";
import { roundDown } from "../../numbers.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Scenario } from "../../scenario/schema.ts";

/** Cells × steps that a check may take: a few seconds of a hardware GPU. */
const AFFORDABLE = 2e10;
/** Cells to the width of the thinnest front. */
const FINENESS = 5;

/** A uniform run that resolves the fronts of an adaptive one, and what it costs. */
export interface FineRun {
  /** Null where it is not affordable. */
  scenario: Scenario | null;
  cells: number;
  steps: number;
}

export function fineRun(model: Model, { halfLength, width, speed }: Plan): FineRun {
  const dx = roundDown(Math.min(width / FINENESS, halfLength / 1000));
  const scenario = withFields(model.scenario, {
    column: { halfLength, dx, mesh: "uniform", ends: model.scenario.column?.ends },
    times: [model.endTime],
  });
  try {
    const plan = planRun(buildModel(scenario));
    const steps = uniformSteps(model, plan);
    return { scenario: plan.cells * steps <= AFFORDABLE ? scenario : null, cells: plan.cells, steps };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { scenario: null, cells: (2 * halfLength) / dx, steps: (speed * model.endTime) / (3.7 * dx) };
  }
}
