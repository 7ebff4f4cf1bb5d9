import { RunError } from "../../errors.ts";
import { type OnSlice, Run } from "../../simulation/run.ts";
import { SLICE_MS } from "../../slices.ts";
import type { Work } from "../../solvers/solver.ts";
import { PLANE_TIMING, TOO_LONG } from "./timedRuns.ts";

/** Times a run's solver, without its set-up. A plane need not be run to its end. Throws `RunError` if it outlasts `patienceMs`. */
export async function timeRun(
  run: Run,
  patienceMs: number,
  onSlice: OnSlice,
): Promise<{ work: Work; milliseconds: number }> {
  const { solver } = run;
  let spent = 0;
  /** Goes on to the end, or to the end of the first step after which there has been `enough`. */
  async function workUntil(enough: () => boolean): Promise<void> {
    for (let ended = false; !run.done && !ended;) {
      if (spent > patienceMs) throw new RunError(TOO_LONG);
      const [start, before] = [performance.now(), solver.t];
      await run.advance(Infinity, SLICE_MS);
      spent += performance.now() - start;
      ended = solver.t > before && enough();
      await onSlice(run.t);
    }
  }
  try {
    if (!run.setup.model.plane) {
      await workUntil(() => false);
      return { work: solver.work, milliseconds: spent };
    }
    await workUntil(() => solver.work.steps >= PLANE_TIMING.untimed);
    const [earlier, untimed] = [{ ...solver.work }, spent];
    await workUntil(
      () =>
        spent - untimed > PLANE_TIMING.milliseconds &&
        solver.work.steps - earlier.steps >= PLANE_TIMING.steps,
    );
    const work = { ...solver.work };
    for (const key of Object.keys(work) as (keyof Work)[]) work[key] = (work[key] ?? 0) - (earlier[key] ?? 0);
    return { work, milliseconds: spent - untimed };
  } finally {
    solver.dispose();
  }
}
