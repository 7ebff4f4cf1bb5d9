import type { Plan } from "../discretisation/plan.ts";
import type { Model } from "../model/model.ts";
import { reasonForCpu } from "../solvers/gpu/adapter.ts";
import type { OnSlice, Run } from "./run.ts";
import type { Solution } from "./solution.ts";
import { runOnCpu } from "./start.ts";
import { runOnGpu } from "./startOnGpu.ts";

/**
 * The scenario's solutions from the GPU. If it fails, the CPU starts again and gives those that are left, and
 * `onFallback` hears why.
 */
export async function* solutionsOnGpu(
  model: Model,
  plan: Plan,
  onFallback: (reason: string) => void,
  onSlice?: OnSlice,
  samples = 0,
): AsyncGenerator<{ run: Run; solution: Solution }> {
  let given = -Infinity;
  let told = "";
  try {
    const { run } = await runOnGpu(model, plan);
    for await (const solution of run.solutions(onSlice, samples)) {
      if (run.solver.handover && !told) onFallback((told = run.solver.handover));
      yield { run, solution };
      given = solution.t;
    }
  } catch (error) {
    if (told) throw error;
    onFallback(reasonForCpu(error));
    const run = runOnCpu(model, plan);
    for await (const solution of run.solutions(onSlice, samples))
      if (solution.t > given) yield { run, solution };
  }
}
