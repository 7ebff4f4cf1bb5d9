import { InputError, RunError } from "../errors.ts";
import { withFields } from "../model/edit.ts";
import type { Model } from "../model/model.ts";
import { buildModel } from "../model/validate.ts";
import { planRun } from "../run/plan.ts";
import { runOnCpu } from "../start.ts";
import type { Progress } from "../studies/convergence.ts";
import type { Outline } from "../theory/inTime.ts";
import { distanceOver, meansOver, outlineOf } from "./cells.ts";
import type { CellProfile } from "./report.ts";

// The lab's own run, refined until it can judge the files.

const REFINEMENTS = [0.5, 1, 2, 4, 8];
/** The run's error must be under this share of the smallest distance. */
const SHARE = 0.1;
/** In solves of a cell, about ten of the paper's runs: after such a run, one twice as fine is not tried. */
const MOST_WORK = 8e6;

export type Outlines = Map<number, Outline>;

export interface Reference {
  outlines: Outlines;
  /** The distance from the run that is half as fine, which bounds the error of a scheme of first order or more. */
  error: number;
  settled: boolean;
}

async function outlinesOf(
  model: Model,
  refinement: number,
  onSlice?: (t: number) => void | Promise<void>,
): Promise<{ outlines: Outlines; work: number; loosened: boolean }> {
  const run = runOnCpu(model, planRun(model), refinement);
  const outlines: Outlines = new Map();
  let cells = 0;
  for await (const moment of run.moments(onSlice)) {
    outlines.set(moment.t, outlineOf(moment));
    cells = Math.max(cells, moment.grid.cells);
  }
  return { outlines, work: cells * run.solver.work.solves, loosened: run.warnings.length > 0 };
}

export const meansAt = ({ t, faces }: CellProfile, outlines: Outlines): Float64Array =>
  meansOver(faces, outlines.get(t) as Outline);

/** Null, with a warning, where the scenario cannot be run at all. */
export async function referenceFor(
  model: Model,
  profiles: CellProfile[],
  warnings: string[],
  onProgress?: Progress,
): Promise<Reference | null> {
  let reference: Reference | null = null;
  for (const [n, refinement] of REFINEMENTS.entries()) {
    let run: Awaited<ReturnType<typeof outlinesOf>>;
    try {
      run = await outlinesOf(model, refinement, (t) =>
        onProgress?.((n + t / model.endTime) / REFINEMENTS.length),
      );
    } catch (error) {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      if (reference) return reference;
      if (n === 0) continue;
      warnings.push(`The lab has no run of its own to compare with. ${error.message}`);
      return null;
    }
    // A run that has loosened its tolerance is no finer than the one before.
    if (run.loosened && n > 1 && reference) return reference;
    const coarser: Outlines | undefined = reference?.outlines;
    const gaps: { error: number; distance: number }[] = profiles.map((profile) => {
      const { faces, S } = profile;
      const own = meansAt(profile, run.outlines);
      return {
        error: coarser ? distanceOver(faces, own, meansAt(profile, coarser)) : Infinity,
        distance: distanceOver(faces, own, S),
      };
    });
    const settled: boolean = !run.loosened && gaps.every(({ error, distance }) => error <= SHARE * distance);
    reference = {
      outlines: run.outlines,
      error: gaps.reduce((most, { error }) => Math.max(most, error), 0),
      settled,
    };
    if (settled || (n > 0 && run.work > MOST_WORK)) break;
  }
  return reference;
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
    return (
      await outlinesOf(buildModel(withFields(scenario, Object.fromEntries(fields))), 1, () => onProgress?.(1))
    ).outlines;
  } catch (error) {
    if (error instanceof RunError || error instanceof InputError) return null;
    throw error;
  }
}
