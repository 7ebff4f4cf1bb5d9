import { planRun } from "../kernels/discretisation/plan.ts";
import { InputError } from "../kernels/errors.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { solutionsOnGpu } from "../kernels/simulation/fallback.ts";
import { NoGpu } from "../kernels/solvers/gpu/adapter.ts";
import { openGpu } from "../kernels/solvers/gpu/device.ts";
import { sweepOutcome, type Finisher, type Outcome } from "../presentation/sweep.ts";
import { tell } from "./io.ts";

export { solutionsOnGpu };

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
  const notes: string[] = [];
  let end;
  for await (end of solutionsOnGpu(model, planRun(model, "gpu"), (reason) =>
    notes.push(fallbackNote(reason)),
  ));
  const { run, solution } = end as NonNullable<typeof end>;
  return { run, last: solution, notes };
};

/** A sweep's jobs share the one device, so that it works on one run while another is read back. */
export async function gpuSweeper(): Promise<(scenario: Scenario) => Promise<Outcome>> {
  await requireGpu();
  return (scenario) => sweepOutcome(scenario, finishOnGpu);
}
