import { check } from "../kernels/accuracy/check.ts";
import { solutionOf, type Progress } from "../kernels/accuracy/solution.ts";
import { accuracyOf, type Accuracy } from "../kernels/accuracy/wording.ts";
import { InputError, RunError } from "../kernels/errors.ts";
import { withFields } from "../kernels/model/edit.ts";
import { buildModel } from "../kernels/model/validate.ts";
import { round } from "../kernels/numbers.ts";
import type { Moment } from "../kernels/run/moment.ts";
import { planRun } from "../kernels/run/plan.ts";
import type { Run, Setup } from "../kernels/run/run.ts";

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

export async function trustIn(run: Run, moments: Moment[], onProgress: Progress): Promise<Trust> {
  const solution = solutionOf(run, moments);
  const finer = finerFields(run.setup);
  const unchecked = (reason: string): Trust => ({
    line: `Not checked: ${reason}`,
    doubt: "",
    uncertainties: [],
    finer,
  });
  if (run.solver.backend === "gpu" && solution.cost > DEAREST_OF_GPU)
    return unchecked("that would take the CPU minutes");
  try {
    return { ...accuracyOf(await check(solution, onProgress)), finer };
  } catch (error) {
    if (error instanceof RunError || error instanceof InputError)
      return unchecked("the run on another mesh failed");
    throw error;
  }
}
