import { type Plan, planRun } from "../discretisation/plan.ts";
import type { Model } from "../model/model.ts";
import { atOnce, type Between, inSlices, type Sliced } from "../slices.ts";
import { adaptiveProblem } from "../solvers/adaptive/problem.ts";
import { AdaptiveSolver } from "../solvers/adaptive/solver.ts";
import { setUpPlane } from "../solvers/plane/problem.ts";
import { PlaneSolver } from "../solvers/plane/solver.ts";
import { Run } from "./run.ts";
import { runUniform } from "./startUniform.ts";

function* starting(model: Model, plan: Plan): Sliced<Run> {
  if (model.plane) {
    const setup = yield* setUpPlane(model, plan);
    return new Run(setup, new PlaneSolver(setup, yield* setup.problem.start()));
  }
  if (plan.mesh === "uniform") return runUniform(model, plan);
  const problem = adaptiveProblem(model, plan);
  return new Run({ model, plan, problem }, new AdaptiveSolver(problem, model.scenario.times.length));
}

/** Starts whichever CPU solver the plan names. */
export const runOnCpu = (model: Model, plan: Plan = planRun(model)): Run => atOnce(starting(model, plan));

/** The same in slices, because a large plane takes seconds to lay out. */
export const startOnCpu = (model: Model, plan: Plan, between?: Between): Promise<Run> =>
  inSlices(starting(model, plan), between);
