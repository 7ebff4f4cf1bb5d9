import { columnOf, planRun } from "../../discretisation/plan.ts";
import { InputError, RunError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { OnSlice } from "../../simulation/run.ts";
import { type Series, simulateSeries } from "../measurements/series.ts";
import type { Objective } from "./leastSquares.ts";
import { type Problem, startOf } from "./problem.ts";

/** The run's value for each reading, or why there is none. */
export type Outcome = { values: number[][]; warnings: string[] } | { error: string };

/** Runs a scenario, here or on another core. Several calls may be out at once. */
export type Runner = (scenario: Scenario) => Promise<Outcome>;

export async function outcomeOf(scenario: Scenario, series: Series[], onSlice?: OnSlice): Promise<Outcome> {
  try {
    const model = buildModel(scenario);
    return await simulateSeries(model, planRun(model), series, onSlice);
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return { error: error.message };
    throw error;
  }
}

/** The scenario on the adaptive mesh, in the column that the start has: a column that the lab chooses would move with the parameters. */
export function onAdaptiveMesh(problem: Problem, refinement: number): (values: number[]) => Scenario {
  const { halfLength } = columnOf(buildModel(problem.scenarioAt(startOf(problem))));
  const column = {
    "column.halfLength": halfLength,
    "column.mesh": "adaptive",
    "column.refinement": refinement === 1 ? undefined : refinement,
  };
  return (values) => withFields(problem.scenarioAt(values), column);
}

export const valuesAt = ({ parameters }: Problem, u: number[]): number[] =>
  parameters.map(({ scale, least, most }, n) => Math.min(Math.max(scale.from(u[n]), least), most));

/** The problem's residuals are those of each series in turn, and then those of what is known. */
export function bySeries<Item>({ series }: Problem, all: Item[]): Item[][] {
  let next = 0;
  return series.map(({ t }) => all.slice(next, (next += t.length)));
}

/**
 * Given weights make the cost ln Σ w r². Without them it is the mean over readings of ln σ², where σ² is the mean
 * square of that reading's quantity: the likelihood, if each quantity has a variance of its own that is not known.
 */
function weighting({ series, weights, known = [] }: Problem): Pick<Objective, "cost" | "weights"> {
  if (weights) {
    const all = [...weights.flat(), ...known.map(({ weight }) => weight)];
    return {
      cost: (residuals) => Math.log(residuals.reduce((sum, r, i) => sum + all[i] * r * r, 0) / all.length),
      weights: () => all,
    };
  }
  const kinds = series.flatMap(({ quantity, t }) => t.map(() => quantity));
  const counts = new Map<string, number>();
  for (const kind of kinds) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  function inverseVariances(residuals: number[]): number[] {
    const squares = new Map<string, number>();
    kinds.forEach((kind, i) => squares.set(kind, (squares.get(kind) ?? 1e-24) + residuals[i] ** 2));
    return kinds.map((kind) => (counts.get(kind) ?? 0) / (squares.get(kind) ?? 0));
  }
  return {
    cost: (residuals) =>
      -inverseVariances(residuals).reduce((sum, weight) => sum + Math.log(weight), 0) / kinds.length,
    weights: inverseVariances,
  };
}

/** `onRun` hears of every run, with its residuals if it has any. */
export function objectiveOf(
  problem: Problem,
  run: Runner,
  refinement: number,
  onRun: (u: number[], outcome: Outcome, residuals: number[] | null) => void,
): Objective {
  const { parameters, series, known = [] } = problem;
  const scenarioAt = onAdaptiveMesh(problem, refinement);
  async function attempt(values: number[]): Promise<Outcome> {
    try {
      return await run(scenarioAt(values));
    } catch (error) {
      if (error instanceof InputError) return { error: error.message };
      throw error;
    }
  }
  return {
    least: parameters.map(({ scale, least }) => scale.to(least)),
    most: parameters.map(({ scale, most }) => scale.to(most)),
    ...weighting(problem),
    async residualsAt(u) {
      const values = valuesAt(problem, u);
      const outcome = await attempt(values);
      const residuals =
        "error" in outcome
          ? null
          : outcome.values
              .flatMap((own, n) => own.map((value, k) => value - series[n].values[k]))
              .concat(known.map(({ value, predict }) => predict(values) - value));
      const usable = residuals?.every(Number.isFinite) ? residuals : null;
      onRun(u, outcome, usable);
      return usable;
    },
  };
}
