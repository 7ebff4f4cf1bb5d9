import type { Plan } from "../discretisation/plan.ts";
import type { Model } from "../model/model.ts";
import { UniformSolver } from "../solvers/uniform/solver.ts";
import { Run, setUp } from "./run.ts";

export function runUniform(model: Model, plan: Plan): Run {
  const setup = setUp(model, plan);
  return new Run(setup, new UniformSolver(setup.problem));
}
