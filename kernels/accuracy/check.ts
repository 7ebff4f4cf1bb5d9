import { InputError, RunError } from "../errors.ts";
import { LIMITS } from "../model/limits.ts";
import { withUnit } from "../model/scales.ts";
import { companionOf, onCells, richardson, type Metric } from "./estimate.ts";
import { secondOpinionOn } from "./secondScheme.ts";
import { refined, solve, within, type Progress, type Solution } from "./solution.ts";

/** A run with its own error. */
export interface Check {
  solution: Solution;
  /** The same run on a finer or a coarser mesh, which gave the errors. */
  companion: Solution;
  /** One for each distance of the metric: by default, for each time. */
  errors: number[];
  /** What the other scheme says, if it was affordable, and at which δ. `gap` is the distance at its worst. */
  second: { agrees: boolean; delta: number; gap: number } | null;
}

/** A check costs at most this many times its run. */
const DEAREST = 8;
/** The share of that which is planned with. Costs are only a model of the time. */
const MARGIN = 0.9;
/** And the other scheme costs no more than this, a few seconds. */
const DEAREST_SECOND = 4e7;
/** In S. Two schemes differ by this much for their tables alone. */
const TABLES = 1e-6;

/** Asks the other scheme. If it disagrees, the run is known only to lie within their gap and the other's error. */
async function confirmed(
  solution: Solution,
  companion: Solution,
  metric: Metric,
  onProgress?: Progress,
): Promise<Check> {
  const { plan } = solution.setup;
  const errors = richardson(solution, companion, metric);
  const budget = Math.min(MARGIN * DEAREST * solution.cost - companion.cost, DEAREST_SECOND);
  const opinion = await secondOpinionOn(solution, metric, budget, () => onProgress?.(1));
  if (!opinion) return { solution, companion, errors, second: null };
  const { delta, gaps, own } = opinion;
  const same = own === solution;
  const apartWith = (allowed: number[]): boolean[] =>
    gaps.map((gap, n) => gap > allowed[n] + opinion.errors[n] + 2 * plan.halfLength * TABLES);
  // A run at another δ has other errors. They are estimated only if the schemes would disagree without them.
  let apart = apartWith(same ? errors : gaps.map(() => 0));
  if (!same && apart.includes(true)) {
    const { setup } = own;
    const coarser = await solve(setup.model, refined(setup.model, setup.plan, 1 / 2), () => onProgress?.(1));
    apart = apartWith(richardson(own, coarser, onCells(setup.plan)));
  }
  return {
    solution,
    companion,
    errors: errors.map((error, n) => (same && apart[n] ? gaps[n] + opinion.errors[n] : error)),
    second: { agrees: !apart.includes(true), delta, gap: Math.max(...gaps) },
  };
}

/** Estimates a run's error by refining it, and runs the other scheme where that is affordable. */
export async function check(solution: Solution, onProgress?: Progress): Promise<Check> {
  const companion = await companionOf(solution, within(onProgress, 0, 0.8));
  return confirmed(solution, companion, onCells(solution.setup.plan), onProgress);
}

/**
 * Refines a run until its errors are `good`, and checks it. It stops short, with the finest run that it has, at a limit
 * of the lab or after a run that cost more than `dearest`.
 */
export async function refineUntil(
  first: Solution,
  metric: Metric,
  good: (solution: Solution, errors: number[]) => boolean,
  dearest: number,
  onProgress?: Progress,
): Promise<Check> {
  const { model } = first.setup;
  let [solution, coarser]: [Solution, Solution?] = [first];
  for (let level = 0; ; level++) {
    const { plan } = solution.setup;
    const progress = within(onProgress, 1 - 2 ** -level, 1 - 2 ** -(level + 1));
    const spent = solution.cost > dearest || 2 * plan.refinement > LIMITS.refinement;
    let finer: Solution | undefined;
    try {
      if (!spent) finer = await solve(model, refined(model, plan, 2), progress);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RunError)) throw error;
    }
    // A run that has loosened its tolerance is no finer than the one before.
    if (!finer || finer.warnings.length > 0)
      return confirmed(
        solution,
        coarser ?? finer ?? (await solve(model, refined(model, plan, 1 / 2), progress)),
        metric,
        onProgress,
      );
    for (const [one, other] of [
      [solution, finer],
      [finer, solution],
    ])
      if (good(one, richardson(one, other, metric))) return confirmed(one, other, metric, onProgress);
    [coarser, solution] = [solution, finer];
  }
}

/** After a run that costs this much, about ten seconds, no finer one is tried for a tolerance. */
const DEAREST_FOR_TOLERANCE = 1e8;

/** Refines a run until its error is under `tolerance` at every time. Throws `RunError` if it does not get there. */
export async function meetTolerance(
  first: Solution,
  tolerance: number,
  onProgress?: Progress,
): Promise<Check> {
  const { model, plan } = first.setup;
  const good = ({ warnings }: Solution, errors: number[]): boolean =>
    warnings.length === 0 && errors.every((error) => error < tolerance);
  const result = await refineUntil(first, onCells(plan), good, DEAREST_FOR_TOLERANCE, onProgress);
  const { solution, errors, second } = result;
  if (good(solution, errors)) return result;
  const far = (distance: number): string => withUnit(distance, model.scales.units?.length, 2);
  const reason =
    solution.warnings[0] ??
    (second?.agrees === false
      ? "The two schemes disagree by that much."
      : "A finer run would take too long, or pass a limit.");
  throw new RunError(
    `The error came down to ${far(Math.max(...errors))}, and not under the tolerance of ${far(tolerance)}. ${reason}`,
  );
}
