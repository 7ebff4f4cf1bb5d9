import { RunError } from "../errors.ts";
import type { Model } from "../model/model.ts";
import type { Moment } from "../run/moment.ts";
import type { Plan } from "../run/plan.ts";
import type { OnSlice, Run } from "../run/run.ts";
import { runOnCpu } from "../start.ts";
import { GpuError } from "./adapter.ts";
import { runOnGpu } from "./choose.ts";

/** Why the CPU must take over after an error, as a clause. Throws it again if that would not help. */
function reasonFor(error: unknown): string {
  if (error instanceof GpuError) return error.message;
  if (error instanceof RunError) return "32-bit floats could not carry this run";
  throw error;
}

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
  try {
    const { run } = await runOnGpu(model, plan);
    for await (const moment of run.moments(onSlice, samples)) {
      yield { run, moment };
      given = moment.t;
    }
  } catch (error) {
    onFallback(reasonFor(error));
    const run = runOnCpu(model, plan);
    for await (const moment of run.moments(onSlice, samples)) if (moment.t > given) yield { run, moment };
  }
}
