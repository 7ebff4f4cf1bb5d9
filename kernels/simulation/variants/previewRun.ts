import { planRun } from "../../discretisation/plan.ts";
import { isEndless, type Model } from "../../model/model.ts";
import { SLICE_MS } from "../../slices.ts";
import { type Setup } from "../run.ts";
import type { Solution } from "../solution.ts";
import { runOnCpu } from "../start.ts";

/** How much finer than usual a preview's adaptive mesh is. A coarse front that runs into a frozen zone leaves a spike. */
const REFINEMENT = { endless: 0.35, confined: 0.7 };

/** The last solution of a coarse run. It is null if the run cannot keep even that tolerance, and so might mislead, or outlasts `patienceMs`. */
export async function previewOf(
  model: Model,
  breathe?: () => Promise<void>,
  patienceMs = Infinity,
): Promise<{ setup: Setup; last: Solution } | null> {
  const deadline = performance.now() + patienceMs;
  const run = runOnCpu(model, {
    ...planRun(model),
    refinement: REFINEMENT[isEndless(model) ? "endless" : "confined"],
  });
  for (;;) {
    await run.advance(Infinity, SLICE_MS);
    if (run.solver.shortfall) return null;
    if (run.done) return { setup: run.setup, last: await run.solution() };
    if (performance.now() > deadline) return null;
    await breathe?.();
  }
}
