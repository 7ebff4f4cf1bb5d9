import { adaptiveProblem } from "./adaptive/problem.ts";
import { AdaptiveSolver } from "./adaptive/solver.ts";
import { runUniform } from "./cpu/start.ts";
import type { Model } from "./model/model.ts";
import { setUpPlane } from "./plane/problem.ts";
import { PlaneSolver } from "./plane/solver.ts";
import { planRun, type Plan } from "./run/plan.ts";
import { Run } from "./run/run.ts";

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
