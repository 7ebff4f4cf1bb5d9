import { planRun, type Plan } from "../../discretisation/plan.ts";
import { buildModel } from "../../model/build.ts";
import { rocksOf, traps, type Model } from "../../model/model.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Run, Setup } from "../../simulation/run.ts";
import type { Solution } from "../../simulation/solution.ts";
import { startOnCpu } from "../../simulation/start.ts";

/** A run that has ended. */
export interface CompletedRun {
  setup: Setup;
  /** One for each of the scenario's times. */
  solutions: Solution[];
  /** In solves of a plain cell of the uniform mesh. Unlike a time, it is the same on every machine. */
  cost: number;
  /** Where the solver could not keep its tolerance. */
  warnings: string[];
}

/** Hears what share of some work is done, and may throw to stop it. */
export type Progress = (share: number) => void | Promise<void>;

/** The progress of a part of the work, which spans these shares of the whole. */
export const within =
  (onProgress: Progress | undefined, from: number, to: number): Progress =>
  (share) =>
    onProgress?.(from + share * (to - from));

/** What each mesh costs to set up and for a solve of one cell, and what memory and trapping add. `npm run bench -- estimates` measures the outcome. */
const COST = {
  uniform: { setUp: 2e5, plain: 1, memory: 1.5, trapping: 1 },
  adaptive: { setUp: 5e5, plain: 6, memory: 4, trapping: 2 },
};

export function costOf(model: Model, { mesh }: Plan, cellSolves: number): number {
  const { setUp, plain, memory, trapping } = COST[mesh];
  const remembers = rocksOf(model).some(({ law }) => law.memory > 0);
  return setUp + cellSolves * (plain + (remembers ? memory : 0) + (traps(model) ? trapping : 0));
}

function costSoFar({ setup: { model, plan }, solver: { work } }: Run): number {
  return costOf(model, plan, work.cellSolves ?? work.solves * plan.cells * plan.columns);
}

export function completedRunOf(run: Run, solutions: Solution[]): CompletedRun {
  return { setup: run.setup, solutions, cost: costSoFar(run), warnings: run.warnings };
}

export class OverBudget extends Error {}

/** Runs on the CPU. Throws `OverBudget` once it has cost more than `budget`. */
export async function solve(
  model: Model,
  plan: Plan,
  onProgress?: Progress,
  budget = Infinity,
): Promise<CompletedRun> {
  const run = await startOnCpu(model, plan, () => onProgress?.(0));
  const solutions = await run.finish((t) => {
    if (costSoFar(run) > budget) throw new OverBudget();
    return onProgress?.(t / model.endTime);
  });
  return completedRunOf(run, solutions);
}

/** The plan with its cells and steps this many times finer, as nearly as whole cells allow. Throws `InputError` past a limit. */
export function refined({ scenario }: Model, plan: Plan, factor: number): Plan {
  if (plan.mesh === "adaptive") return { ...plan, refinement: plan.refinement * factor };
  const { halfLength, cells, columns, dx } = plan;
  const side =
    columns > 1 ? (columns * dx) / Math.ceil(columns * factor) : halfLength / Math.ceil((cells * factor) / 2);
  const column = { "column.halfLength": halfLength, "column.dx": side, "column.mesh": "uniform" };
  const finer = planRun(buildModel(withFields(scenario, column)));
  // An order means something only if the step shrinks with dx. A coarser mesh may be stable only at a shorter one.
  return {
    ...finer,
    maxStep: Math.min((plan.maxStep * finer.dx) / dx, finer.maxStep),
    refinement: (plan.refinement * dx) / finer.dx,
  };
}
