import { planRun } from "../kernels/discretisation/plan.ts";
import { InputError } from "../kernels/errors.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { runWithFallback } from "../kernels/simulation/fallback.ts";
import type { Solution } from "../kernels/simulation/solution.ts";
import { NoGpu } from "../kernels/solvers/gpu/adapter.ts";
import { openGpu } from "../kernels/solvers/gpu/device.ts";
import { type Finisher, type Outcome, sweepOutcome } from "../presentation/sweep.ts";
import { tell } from "./io.ts";

export { runWithFallback };

const shellWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Opens the GPU and names it, or refuses with the command that would work. */
export async function requireGpu(): Promise<void> {
  try {
    const { name, software } = await openGpu();
    if (software) tell(`note: the GPU is ${name}, a software adapter.`);
  } catch (error) {
    if (!(error instanceof NoGpu)) throw error;
    const command = ["deno", "run", "-A", "--unstable-webgpu", ...process.argv.slice(1)]
      .map(shellWord)
      .join(" ");
    const remedy =
      "gpu" in (globalThis.navigator ?? {})
        ? "Check the graphics driver, or use --backend cpu"
        : `Deno has it: ${command}`;
    throw new InputError("--backend", `${error.message}. ${remedy}`);
  }
}

export const fallbackNote = (reason: string): string => `The CPU took the run, because ${reason}.`;

const finishOnGpu: Finisher = async (model) => {
  const { run } = await runWithFallback(model, planRun(model, "gpu"));
  let last;
  for await (last of run.solutions());
  const { handover } = run.solver;
  return { run, last: last as Solution, notes: handover ? [fallbackNote(handover)] : [] };
};

/** A sweep's jobs share the one device, so that it works on one run while another is read back. */
export async function gpuSweeper(): Promise<(scenario: Scenario) => Promise<Outcome>> {
  await requireGpu();
  return (scenario) => sweepOutcome(scenario, finishOnGpu);
}
