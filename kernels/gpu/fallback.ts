import type { Model } from "../model/model.ts";
import type { Moment } from "../run/moment.ts";
import type { Plan } from "../run/plan.ts";
import type { OnSlice, Run } from "../run/run.ts";
import { runOnCpu } from "../start.ts";
import { reasonForCpu } from "./adapter.ts";
import { runOnGpu } from "./choose.ts";

/**
 * The scenario's moments from the GPU. If it fails, the CPU starts again and gives those that are left, and
 * `onFallback` hears why.
 */
export async function* momentsOnGpu(
  model: Model,
  plan: Plan,
  onFallback: (reason: string) => void,
  onSlice?: OnSlice,
  samples = 0,
): AsyncGenerator<{ run: Run; moment: Moment }> {
  let given = -Infinity;
  let told = "";
  try {
    const { run } = await runOnGpu(model, plan);
    for await (const moment of run.moments(onSlice, samples)) {
      if (run.solver.handover && !told) onFallback((told = run.solver.handover));
      yield { run, moment };
      given = moment.t;
    }
  } catch (error) {
    if (told) throw error;
    onFallback(reasonForCpu(error));
    const run = runOnCpu(model, plan);
    for await (const moment of run.moments(onSlice, samples)) if (moment.t > given) yield { run, moment };
  }
}
