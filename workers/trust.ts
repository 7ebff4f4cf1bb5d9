import { check } from "../kernels/analysis/accuracy/check.ts";
import { completedRunOf, type Progress } from "../kernels/analysis/accuracy/completedRun.ts";
import { planRun } from "../kernels/discretisation/plan.ts";
import { InputError, RunError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import { round } from "../kernels/numbers.ts";
import { withFields } from "../kernels/scenario/edit.ts";
import type { Run, Setup } from "../kernels/simulation/run.ts";
import type { Solution } from "../kernels/simulation/solution.ts";
import { type Accuracy, accuracyOf } from "../presentation/sentences/accuracy.ts";

/** How far the run on show can be trusted. */
export interface Trust extends Accuracy {
  /** The fields that make it twice as fine, or null if that would pass a limit. */
  finer: Record<string, number> | null;
}

/** A run on the GPU that would cost the CPU more than this, some minutes, is not checked unasked. */
const DEAREST_OF_GPU = 4e9;

function finerFields({ model, plan }: Setup): Trust["finer"] {
  const fields: Record<string, number> =
    plan.mesh === "adaptive"
      ? { "column.refinement": 2 * plan.refinement }
      : { "column.dx": round(plan.dx / 2, 12), "column.halfLength": plan.halfLength };
  try {
    planRun(buildModel(withFields(model.scenario, fields)));
    return fields;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export async function trustIn(run: Run, solutions: Solution[], onProgress: Progress): Promise<Trust> {
  const completed = completedRunOf(run, solutions);
  const finer = finerFields(run.setup);
  const unchecked = (reason: string): Trust => ({
    line: `Not checked: ${reason}`,
    doubt: "",
    uncertainties: [],
    finer,
  });
  if (run.solver.backend === "gpu" && completed.cost > DEAREST_OF_GPU)
    return unchecked("that would take the CPU minutes");
  try {
    return { ...accuracyOf(await check(completed, onProgress)), finer };
  } catch (error) {
    if (error instanceof RunError || error instanceof InputError)
      return unchecked("the run on another mesh failed");
    throw error;
  }
}
