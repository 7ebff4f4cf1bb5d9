import { InputError, RunError } from "../../errors.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { withUnit } from "../../scenario/scales.ts";
import { refined, solve, within, type Progress, type CompletedRun } from "./completedRun.ts";
import { companionOf, onCells, richardson, type Metric } from "./estimate.ts";
import { secondOpinionOn } from "./secondScheme.ts";

/** A run with its own error. */
export interface Check {
  completed: CompletedRun;
  /** The same run on a finer or a coarser mesh, which gave the errors. */
  companion: CompletedRun;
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
  completed: CompletedRun,
  companion: CompletedRun,
  metric: Metric,
  onProgress?: Progress,
): Promise<Check> {
  const { plan } = completed.setup;
  const errors = richardson(completed, companion, metric);
  const budget = Math.min(MARGIN * DEAREST * completed.cost - companion.cost, DEAREST_SECOND);
  const opinion = await secondOpinionOn(completed, metric, budget, () => onProgress?.(1));
  if (!opinion) return { completed, companion, errors, second: null };
  const { delta, gaps, own } = opinion;
  const same = own === completed;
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
    completed,
    companion,
    errors: errors.map((error, n) => (same && apart[n] ? gaps[n] + opinion.errors[n] : error)),
    second: { agrees: !apart.includes(true), delta, gap: Math.max(...gaps) },
  };
}

/** Estimates a run's error by refining it, and runs the other scheme where that is affordable. */
export async function check(completed: CompletedRun, onProgress?: Progress): Promise<Check> {
  const companion = await companionOf(completed, within(onProgress, 0, 0.8));
  return confirmed(completed, companion, onCells(completed.setup.plan), onProgress);
}

/**
 * Refines a run until its errors are `good`, and checks it. It stops short, with the finest run that it has, at a limit
 * of the lab or after a run that cost more than `dearest`.
 */
export async function refineUntil(
  first: CompletedRun,
  metric: Metric,
  good: (completed: CompletedRun, errors: number[]) => boolean,
  dearest: number,
  onProgress?: Progress,
): Promise<Check> {
  const { model } = first.setup;
  let [completed, coarser]: [CompletedRun, CompletedRun?] = [first];
  for (let level = 0; ; level++) {
    const { plan } = completed.setup;
    const progress = within(onProgress, 1 - 2 ** -level, 1 - 2 ** -(level + 1));
    const spent = completed.cost > dearest || 2 * plan.refinement > LIMITS.refinement;
    let finer: CompletedRun | undefined;
    try {
      if (!spent) finer = await solve(model, refined(model, plan, 2), progress);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RunError)) throw error;
    }
    // A run that has loosened its tolerance is no finer than the one before.
    if (!finer || finer.warnings.length > 0)
      return confirmed(
        completed,
        coarser ?? finer ?? (await solve(model, refined(model, plan, 1 / 2), progress)),
        metric,
        onProgress,
      );
    for (const [one, other] of [
      [completed, finer],
      [finer, completed],
    ])
      if (good(one, richardson(one, other, metric))) return confirmed(one, other, metric, onProgress);
    [coarser, completed] = [completed, finer];
  }
}

/** After a run that costs this much, about ten seconds, no finer one is tried for a tolerance. */
const DEAREST_FOR_TOLERANCE = 1e8;

/** Refines a run until its error is under `tolerance` at every time. Throws `RunError` if it does not get there. */
export async function meetTolerance(
  first: CompletedRun,
  tolerance: number,
  onProgress?: Progress,
): Promise<Check> {
  const { model, plan } = first.setup;
  const good = ({ warnings }: CompletedRun, errors: number[]): boolean =>
    warnings.length === 0 && errors.every((error) => error < tolerance);
  const result = await refineUntil(first, onCells(plan), good, DEAREST_FOR_TOLERANCE, onProgress);
  const { completed, errors, second } = result;
  if (good(completed, errors)) return result;
  const far = (distance: number): string => withUnit(distance, model.scales.units?.length, 2);
  const reason =
    completed.warnings[0] ??
    (second?.agrees === false
      ? "The two schemes disagree by that much."
      : "A finer run would take too long, or pass a limit.");
  throw new RunError(
    `The error came down to ${far(Math.max(...errors))}, and not under the tolerance of ${far(tolerance)}. ${reason}`,
  );
}
