import { check, meetTolerance } from "../kernels/accuracy/check.ts";
import { solutionOf } from "../kernels/accuracy/solution.ts";
import { accuracyOf, type Accuracy } from "../kernels/accuracy/wording.ts";
import type { Plan } from "../kernels/run/plan.ts";
import { ProgressBar } from "./progress.ts";
import type { Reached } from "./run.ts";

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
  const moments = reached.flatMap(({ moment, landed }) => (landed ? [moment] : []));
  const first = solutionOf(reached[reached.length - 1].run, moments);
  const bar = new ProgressBar("checking");
  const onProgress = quiet ? undefined : bar.update;
  try {
    const result = await (tolerance ? meetTolerance(first, tolerance, onProgress) : check(first, onProgress));
    const { solution, errors } = result;
    return {
      ...accuracyOf(result),
      errors,
      reached: solution === first ? reached : start(solution.setup.plan),
    };
  } finally {
    bar.clear();
  }
}
