import type { Plan } from "../discretisation/plan.ts";
import type { Model } from "../model/model.ts";
import { CpuSolver } from "../solvers/uniform/solver.ts";
import { Run, setUp } from "./run.ts";

export function runUniform(model: Model, plan: Plan): Run {
  const setup = setUp(model, plan);
  return new Run(setup, new CpuSolver(setup.problem));
}
