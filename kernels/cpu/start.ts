import type { Model } from "../model/model.ts";
import type { Plan } from "../run/plan.ts";
import { Run, setUp } from "../run/run.ts";
import { CpuSolver } from "./solver.ts";

export function runUniform(model: Model, plan: Plan): Run {
  const setup = setUp(model, plan);
  return new Run(setup, new CpuSolver(setup.problem));
}
