import type { Model } from "../model/model.ts";
import { Run, setUp } from "../run/run.ts";
import { CpuSolver } from "./solver.ts";

export function runOnCpu(model: Model): Run {
  const setup = setUp(model);
  return new Run(setup, new CpuSolver(setup.problem));
}
