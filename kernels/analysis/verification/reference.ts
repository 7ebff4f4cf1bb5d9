import { cached } from "../../cache.ts";
import { planRun } from "../../discretisation/plan.ts";
import { InputError, RunError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import type { Model } from "../../model/model.ts";
import { extent } from "../../numbers.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Outline } from "../../theory/inTime.ts";
import { type Check, refineUntil } from "../accuracy/check.ts";
import { type CompletedRun, type Progress, refined, solve } from "../accuracy/completedRun.ts";
import type { Metric } from "../accuracy/estimate.ts";
import { rootMeanSquare, simulateSeries, unitOfMeasured } from "../measurements/series.ts";
import { distanceOver, meansOver, outlineOf } from "./cells.ts";
import type { CellProfile, Result, SeriesGap } from "./report.ts";

// The lab's own run, checked and refined until it can judge the files.

/** The run's error must be under this share of the smallest distance. */
const SHARE = 0.1;
/** After a run that costs this much, about two seconds, one twice as fine is not tried. */
const DEAREST = 2e7;

export type Outlines = Map<number, Outline>;

export interface Reference {
  check: Check;
  outlines: Outlines;
  /** The run's own error over the files' cells, at its worst. */
  error: number;
  settled: boolean;
}

export const outlinesOf = cached(
  ({ solutions }: CompletedRun): Outlines =>
    new Map(solutions.map((solution) => [solution.t, outlineOf(solution)])),
);

export const meansAt = ({ t, faces }: CellProfile, outlines: Outlines): Float64Array =>
  meansOver(faces, outlines.get(t) as Outline);

/** Null, with a warning, where the scenario cannot be run. */
export async function unlessItFails<Value>(
  work: () => Promise<Value>,
  warnings: string[],
): Promise<Value | null> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof RunError || error instanceof InputError)) throw error;
    warnings.push(`The lab has no run of its own to compare with. ${error.message}`);
    return null;
  }
}

/** Refines the `first` run. */
export async function referenceFor(
  first: CompletedRun,
  profiles: CellProfile[],
  onProgress?: Progress,
): Promise<Reference> {
  const meansOf = (completed: CompletedRun, n: number): Float64Array =>
    meansAt(profiles[n], outlinesOf(completed));
  const metric: Metric = (a, b) =>
    profiles.map(({ faces }, n) => distanceOver(faces, meansOf(a, n), meansOf(b, n)));
  const settles = (completed: CompletedRun, errors: number[]): boolean =>
    completed.warnings.length === 0 &&
    profiles.every(({ faces, S }, n) => errors[n] <= SHARE * distanceOver(faces, meansOf(completed, n), S));
  const check = await refineUntil(first, metric, settles, DEAREST, onProgress);
  const { completed, errors } = check;
  return {
    check,
    outlines: outlinesOf(completed),
    error: errors.reduce((most, error) => Math.max(most, error), 0),
    settled: settles(completed, errors),
  };
}

/** Sets each file's series against a run on cells and steps half the usual size. */
export async function seriesGaps(
  model: Model,
  results: Result[],
  onProgress?: Progress,
): Promise<SeriesGap[]> {
  const all = results.flatMap(({ name, series = [] }) => series.map((own) => ({ ...own, file: name })));
  if (all.length === 0) return [];
  const { values } = await simulateSeries(model, refined(model, planRun(model), 2), all, (t) =>
    onProgress?.(t / model.endTime),
  );
  return all.map(({ file, name, quantity, values: theirs }, n) => {
    const gaps = theirs.map((value, k) => Math.abs(value - values[n][k])).filter(Number.isFinite);
    const unit = unitOfMeasured(model, quantity) ?? null;
    return { file, name, unit, count: gaps.length, rmse: rootMeanSquare(gaps), largest: extent(gaps)[1] };
  });
}

/** The run at the same δ with neither hysteresis nor trapping, or null if that fails. */
export async function plainRunOf({ scenario }: Model, onProgress?: Progress): Promise<Outlines | null> {
  const rocks = [
    ["", scenario] as const,
    ...(scenario.layers ?? []).map((layer, n) => [`layers.${n}.`, layer] as const),
  ];
  const fields = rocks.flatMap(([at, { flux, capillary }]) => [
    ...(capillary ? [[`${at}capillary.hysteresis`, "none"]] : []),
    ...(flux ? ["trapping", "knImbibition"].map((key) => [`${at}flux.${key}`, undefined]) : []),
  ]);
  try {
    const plain = buildModel(withFields(scenario, Object.fromEntries(fields)));
    return outlinesOf(await solve(plain, planRun(plain), () => onProgress?.(1)));
  } catch (error) {
    if (error instanceof RunError || error instanceof InputError) return null;
    throw error;
  }
}
