import { cellAt, centreOf, faceOf } from "../../discretisation/grid.ts";
import type { Plan } from "../../discretisation/plan.ts";
import { InputError } from "../../errors.ts";
import { rockAt } from "../../model/model.ts";
import { clamp } from "../../numbers.ts";
import { maxSaturationAfter } from "../../physics/trapping.ts";
import { meansOn, planeMeansOn, type Output } from "../../simulation/solution.ts";
import { distanceBetween } from "../distance.ts";
import { refined, solve, type Progress, type CompletedRun } from "./completedRun.ts";

// Richardson's estimate. If cells and steps r times finer change a run by d, and its error falls at the order q, that
// error is d/(1 − r^−q). The schemes are second order, but first order at a junction, at an end and near saturation.
// So q is taken as 1: the estimate is then right in those places, and half as large again as the truth elsewhere.

/** The distances between two solutions of one scenario, over whatever cells and times matter. */
export type Metric = (a: CompletedRun, b: CompletedRun) => number[];

/** ∫ |ΔS| dx between the means over these cells, at each time. Across a plane it takes the mean. */
export function onCells(output: Output): Metric {
  return (a, b) =>
    a.solutions.map((_, n) => {
      // A coarser plane's cells are not split: it would have to be interpolated across its fronts.
      const mesh = [a, b].reduce<Output>(
        (coarsest, { setup: { model, plan } }) =>
          model.plane && plan.cells < coarsest.cells ? plan : coarsest,
        output,
      );
      const [first, second] = [a, b].map(
        ({
          setup,
          solutions: {
            [n]: { grid, S, plane },
          },
        }) => (plane ? planeMeansOn(mesh, grid.cells, plane.S) : meansOn(setup.model, mesh, grid, S)),
      );
      return (
        (2 * mesh.halfLength * first.reduce((sum, S, i) => sum + Math.abs(S - second[i]), 0)) / first.length
      );
    });
}

/** The same between the profiles as they are drawn. It bounds what the mesh adds to a distance from any other profile. */
export const pointwise: Metric = (a, b) => {
  const [coarse, fine] = a.setup.plan.refinement < b.setup.plan.refinement ? [a, b] : [b, a];
  return coarse.solutions.map((solution, n) => distanceBetween(a.setup.plan, solution, fine.solutions[n]));
};

/**
 * The errors of equal cells that a finer mesh may well repeat. A change of rock, or a jump of the start, is moved to the
 * nearest face, and a cell may wet a little past the end of a scanning curve. What is misplaced in either way is missing elsewhere too.
 */
function biasOf({ setup: { model, plan }, solutions }: CompletedRun): number {
  if (model.plane || plan.mesh === "adaptive") return 0;
  const { S, minSaturation } = solutions[solutions.length - 1];
  let misplaced = 0;
  const moveToFace = (x: number, saturation: (cell: number) => number): void => {
    const below = clamp(cellAt(plan, x + plan.dx / 2), 1, plan.cells - 1);
    misplaced += Math.abs(x - faceOf(plan, below)) * Math.abs(saturation(below) - saturation(below - 1));
  };
  for (const { from } of model.layers.slice(1)) moveToFace(from, (i) => S[i]);
  for (const x of model.initial.jumps ?? [])
    moveToFace(x, (i) => model.initial.saturation(centreOf(plan, i)));
  for (let i = 0; minSaturation && i < plan.cells; i++)
    misplaced +=
      plan.dx *
      Math.max(
        S[i] - maxSaturationAfter(rockAt(model, centreOf(plan, i)).capillary.trapping, minSaturation[i]),
        0,
      );
  return 2 * misplaced;
}

/** The errors of a run, from another on a finer or a coarser mesh of the same kind. */
export function richardson(completed: CompletedRun, other: CompletedRun, metric: Metric): number[] {
  const ratio = completed.setup.plan.refinement / other.setup.plan.refinement;
  const bias = biasOf(completed);
  return metric(completed, other).map((change) => change && change / Math.abs(ratio - 1) + bias);
}

/** A run that costs more is compared with a coarser one. So is a plane, which twice as fine would cost eight times as much. */
const DEAREST_TO_REFINE = 2e8;

/** The same run twice as fine, or where that is too dear or past a limit, half as fine. */
export async function companionOf(
  { setup: { model, plan }, cost }: CompletedRun,
  onProgress?: Progress,
): Promise<CompletedRun> {
  const [first, second] = model.plane || cost > DEAREST_TO_REFINE ? [1 / 2, 2] : [2, 1 / 2];
  let other: Plan;
  try {
    other = refined(model, plan, first);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    other = refined(model, plan, second);
  }
  return solve(model, other, onProgress);
}
