import { planRun, type Plan } from "../discretisation/plan.ts";
import type { Model } from "../model/model.ts";
import { adaptiveProblem } from "../solvers/adaptive/problem.ts";
import { AdaptiveSolver } from "../solvers/adaptive/solver.ts";
import { setUpPlane } from "../solvers/plane/problem.ts";
import { PlaneSolver } from "../solvers/plane/solver.ts";
import { Run } from "./run.ts";
import { runUniform } from "./startUniform.ts";

/** Starts whichever CPU solver the plan names. */
export function runOnCpu(model: Model, plan: Plan = planRun(model)): Run {
  if (model.plane) {
    const setup = setUpPlane(model, plan);
    return new Run(setup, new PlaneSolver(setup));
  }
  if (plan.mesh === "uniform") return runUniform(model, plan);
  const problem = adaptiveProblem(model, plan);
  return new Run({ model, plan, problem }, new AdaptiveSolver(problem, model.scenario.times.length));
}
