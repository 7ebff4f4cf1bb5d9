import { adaptiveProblem } from "./adaptive/problem.ts";
import { AdaptiveSolver } from "./adaptive/solver.ts";
import { CpuSolver } from "./cpu/solver.ts";
import type { Model } from "./model/model.ts";
import { planRun, type Plan } from "./run/plan.ts";
import { Run, setUp } from "./run/run.ts";

/** Starts whichever CPU solver the plan names. `refinement` makes an adaptive mesh that many times finer. */
export function runOnCpu(model: Model, plan: Plan = planRun(model), refinement = 1): Run {
  if (plan.mesh === "uniform") {
    const setup = setUp(model, plan);
    return new Run(setup, new CpuSolver(setup.problem));
  }
  const problem = adaptiveProblem(model, plan, refinement);
  return new Run({ model, plan, problem }, new AdaptiveSolver(problem, model.scenario.times.length));
}
