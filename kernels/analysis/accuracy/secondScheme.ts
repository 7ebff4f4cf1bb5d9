import { columnOf, planRun, uniformSteps, type Plan } from "../../discretisation/plan.ts";
import { InputError, RunError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import { isEndless, type Model } from "../../model/model.ts";
import { roundUp } from "../../numbers.ts";
import { withFields } from "../../scenario/edit.ts";
import { deltaFields } from "../../simulation/variants/delta.ts";
import { stabilityLimitOf } from "../../solvers/uniform/problem.ts";
import { costOf, OverBudget, refined, solve, type Progress, type CompletedRun } from "./completedRun.ts";
import { onCells, richardson, type Metric } from "./estimate.ts";

// Refinement cannot show a fault that does not shrink with the cells. The other mesh, with its other scheme, can.

export interface SecondOpinion {
  /** The δ at which the two were compared: the run's own, or the least at which equal cells are affordable. */
  delta: number;
  /** The distances between them, and the other's own errors. */
  gaps: number[];
  errors: number[];
  /** The run that the other was set against: at another δ, it has errors of its own. */
  own: CompletedRun;
}

/** Roache's (1994) factor of safety on an error from two meshes. The other scheme's are coarse, and not yet at their order. */
const SAFETY = 3;
/** The cell Péclet number of the coarsest uniform mesh, and its fewest cells. The adaptive mesh starts at this refinement. */
const COARSEST = { peclet: 2, cells: 64, refinement: 1 / 4 };
/** The uniform kernel takes about this many steps to reach its longest, and this many solves a step. */
const [FIRST_STEPS, SOLVES_A_STEP] = [130, 1.5];
/** Twice as fine costs about this many times as much. */
const DEARER = 4;

/** The coarsest uniform mesh that resolves the fronts. Without ends, it is long enough to hold every wave. */
function coarsestUniform(model: Model, { halfLength }: Plan): Plan {
  const unbounded = buildModel(withFields(model.scenario, { column: undefined }));
  const length = Math.max(halfLength, isEndless(model) ? columnOf(unbounded).halfLength : 0);
  const cells =
    2 * Math.ceil(Math.max(length / (COARSEST.peclet * planRun(model).width), COARSEST.cells / 2));
  const column = { "column.halfLength": length, "column.dx": (2 * length) / cells, "column.mesh": "uniform" };
  return planRun(buildModel(withFields(model.scenario, column)));
}

/** About what the two coarsest uniform meshes cost together. */
function leastCost(model: Model, plan: Plan): number {
  try {
    const coarsest = coarsestUniform(model, plan);
    const steps =
      uniformSteps(model, { ...coarsest, maxStep: stabilityLimitOf(model, coarsest).maxStep }) + FIRST_STEPS;
    const cellSolves = SOLVES_A_STEP * steps * coarsest.cells;
    return costOf(model, coarsest, cellSolves) + costOf(model, coarsest, DEARER * cellSolves);
  } catch (error) {
    if (error instanceof InputError) return Infinity;
    throw error;
  }
}

/** Runs ever finer meshes while the budget lasts, and gives the last two. */
async function climb(
  model: Model,
  plan: Plan,
  budget: number,
  onProgress?: Progress,
): Promise<CompletedRun[]> {
  let last: CompletedRun[] = [];
  try {
    for (let left = budget; ; plan = refined(model, plan, 2)) {
      const completed = await solve(model, plan, onProgress, left);
      last = [...last.slice(-1), completed];
      left -= completed.cost;
      const setUp = costOf(model, plan, 0);
      if (left < setUp + DEARER * (completed.cost - setUp)) return last;
    }
  } catch (error) {
    if (error instanceof OverBudget || error instanceof InputError || error instanceof RunError) return last;
    throw error;
  }
}

function withDelta(model: Model, { halfLength }: Plan, delta: number): Model {
  const column = { "column.halfLength": isEndless(model) ? undefined : halfLength, "column.dx": undefined };
  return buildModel(
    withFields(model.scenario, { ...deltaFields(model, delta), ...column, "column.mesh": "adaptive" }),
  );
}

/** The same run at the least δ, with τ in proportion, at which equal cells fit the budget. Null if none up to 1 does. */
async function withWiderFronts(
  { setup: { model, plan } }: CompletedRun,
  budget: number,
  onProgress?: Progress,
): Promise<CompletedRun | null> {
  for (let factor = Math.SQRT2; factor * plan.width < plan.halfLength; factor *= Math.SQRT2) {
    // Cells times steps fall as 1/δ² at best, so most δ need no closer look.
    if ((plan.halfLength / (factor * plan.width)) ** 2 > budget) continue;
    const wider = withDelta(model, plan, roundUp(factor * model.scales.delta));
    const widerPlan = { ...planRun(wider), refinement: plan.refinement };
    if (leastCost(wider, widerPlan) <= budget) return solve(wider, widerPlan, onProgress);
  }
  return null;
}

/** Null where no other scheme fits the budget. A plane has none. */
export async function secondOpinionOn(
  completed: CompletedRun,
  metric: Metric,
  budget: number,
  onProgress?: Progress,
): Promise<SecondOpinion | null> {
  const { model, plan } = completed.setup;
  if (model.plane) return null;
  const affordable = plan.mesh === "uniform" || leastCost(model, plan) <= budget;
  const own = affordable
    ? completed
    : await withWiderFronts(completed, budget - completed.cost, onProgress).catch((error: unknown) => {
        if (error instanceof InputError || error instanceof RunError) return null;
        throw error;
      });
  if (!own) return null;
  const { setup } = own;
  const coarsest: Plan =
    plan.mesh === "uniform"
      ? { ...plan, mesh: "adaptive", refinement: COARSEST.refinement }
      : coarsestUniform(setup.model, setup.plan);
  const [coarse, other] = await climb(
    setup.model,
    coarsest,
    affordable ? budget : budget - own.cost,
    onProgress,
  );
  if (!other || other.warnings.length > 0) return null;
  const measure = affordable ? metric : onCells(setup.plan);
  return {
    delta: setup.model.scales.delta,
    own,
    gaps: measure(own, other),
    errors: richardson(other, coarse, measure).map((error) => SAFETY * error),
  };
}
