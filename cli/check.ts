import { check, meetTolerance } from "../kernels/analysis/accuracy/check.ts";
import { completedRunOf } from "../kernels/analysis/accuracy/completedRun.ts";
import type { Plan } from "../kernels/discretisation/plan.ts";
import { Run } from "../kernels/simulation/run.ts";
import type { Solution } from "../kernels/simulation/solution.ts";
import { accuracyOf, type Accuracy } from "../presentation/sentences/accuracy.ts";
import { ProgressBar } from "./progress.ts";

/** A solution of a run, and whether it is at one of the scenario's times, and at the last. */
export interface Reached {
  run: Run;
  solution: Solution;
  landed: boolean;
  done: boolean;
}

export interface CheckedRun extends Accuracy {
  reached: AsyncIterable<Reached> | Reached[];
  /** One for each of the scenario's times. */
  errors: number[];
}

/** Finishes a run before any of it is printed, and checks it. If the tolerance needs a finer one, that takes its place. */
export async function checkedRun(
  start: (plan: Plan) => AsyncIterable<Reached>,
  plan: Plan,
  { tolerance, quiet }: { tolerance?: number; quiet?: boolean },
): Promise<CheckedRun> {
  const reached: Reached[] = [];
  for await (const each of start(plan)) reached.push(each);
  const solutions = reached.flatMap(({ solution, landed }) => (landed ? [solution] : []));
  const first = completedRunOf(reached[reached.length - 1].run, solutions);
  const bar = new ProgressBar("checking");
  const onProgress = quiet ? undefined : bar.update;
  try {
    const result = await (tolerance ? meetTolerance(first, tolerance, onProgress) : check(first, onProgress));
    const { completed, errors } = result;
    return {
      ...accuracyOf(result),
      errors,
      reached: completed === first ? reached : start(completed.setup.plan),
    };
  } finally {
    bar.clear();
  }
}
