import { distancesOf, massError } from "../kernels/analysis/distance.ts";
import { halfOf, spreadOf, widestOf } from "../kernels/analysis/measurements/halves.ts";
import { measureInterface } from "../kernels/analysis/measurements/measure.ts";
import { InputError, messageOf } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import type { Model } from "../kernels/model/model.ts";
import { withFields } from "../kernels/scenario/edit.ts";
import { LIMITS } from "../kernels/scenario/limits.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import type { Run } from "../kernels/simulation/run.ts";
import { trappedVolume, type Solution } from "../kernels/simulation/solution.ts";
import { runOnCpu } from "../kernels/simulation/start.ts";
import { showCount } from "../kernels/text.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
import { isUnresolved, UNRESOLVED } from "./sentences/verdict.ts";

/** A scenario field, by its dotted path, and the values that it takes. */
export interface Axis {
  field: string;
  values: (number | string)[];
}

export const OUTCOME_COLUMNS = [
  "case",
  "frozen",
  "predicted_above",
  "predicted_below",
  "above",
  "below",
  "l1",
  "l1_classical",
  "mass_error",
  "steps",
  "error",
] as const;

/** A plane's further columns. */
export const PLANE_COLUMNS = ["kept", "lost", "spread"] as const;

export type Outcome = Partial<
  Record<
    (typeof OUTCOME_COLUMNS | typeof PLANE_COLUMNS)[number] | "trapped" | "warning",
    number | string | null
  >
>;

export function sweepSize(axes: Axis[]): number {
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > LIMITS.sweepRuns) {
    throw new InputError(
      "--vary",
      `gives ${showCount(size)} runs, more than the limit of ${showCount(LIMITS.sweepRuns)}`,
    );
  }
  return size;
}

/** The values of run `index`. The last axis changes fastest. */
export function sweepPoint(axes: Axis[], index: number): (number | string)[] {
  let stride = sweepSize(axes);
  return axes.map(({ values }) => values[Math.floor(index / (stride /= values.length)) % values.length]);
}

export function sweepScenario(base: Scenario, axes: Axis[], index: number): Scenario {
  const point = sweepPoint(axes, index);
  return withFields(base, Object.fromEntries(axes.map(({ field }, n) => [field, point[n]])));
}

const COARSE = "The mesh does not resolve the fronts; lower column.dx.";

/** Runs a model to its end. */
export type Finisher = (model: Model) => Promise<{ run: Run; last: Solution; notes?: string[] }>;

const finishOnCpu: Finisher = async (model) => {
  const run = runOnCpu(model);
  const solutions = await run.finish();
  return { run, last: solutions[solutions.length - 1] };
};

/** One run's row, at its last time. A failure is a result too, so this never throws. */
export async function sweepOutcome(scenario: Scenario, finish: Finisher = finishOnCpu): Promise<Outcome> {
  try {
    const model = buildModel(scenario);
    const { run, last, notes = [] } = await finish(model);
    const theory = forecastOf(model, run.setup.plan).riemannUntil < 0 ? { limit: null } : solveTheory(model);
    const { plane } = last;
    const { above, below } = plane ? { above: null, below: null } : measureInterface(run.setup, last);
    const half = plane && halfOf(run.setup, plane);
    const { limit, classical } = distancesOf(run.setup, last);
    return {
      case: theory.limit?.case,
      frozen: theory.limit?.frozen,
      predicted_above: theory.limit?.interface.above,
      predicted_below: theory.limit?.interface.below,
      above,
      below,
      l1: limit,
      l1_classical: classical,
      mass_error: massError(run.setup, last),
      trapped: trappedVolume(model, last),
      kept: half?.kept,
      lost: half?.lost,
      spread: plane && widestOf(spreadOf(plane, run.setup.plan.columns)),
      warning: [
        ...notes,
        ...(isUnresolved(run.setup.plan) ? [plane ? COARSE : UNRESOLVED] : []),
        ...run.warnings,
      ].join(" "),
      steps: run.solver.work.steps,
    };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
