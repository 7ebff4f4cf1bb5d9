import { solve } from "../kernels/analysis/accuracy/completedRun.ts";
import { onCells, richardson } from "../kernels/analysis/accuracy/estimate.ts";
import { columnOf, planRun } from "../kernels/discretisation/plan.ts";
import { buildModel } from "../kernels/model/build.ts";
import { isEndless } from "../kernels/model/model.ts";
import { withFields } from "../kernels/scenario/edit.ts";

// The schemes against each other on a crossing, whose column has the length 2. The tests and the benchmark share it.

/** The adaptive mesh's stated accuracy, in the mean of S. */
export const ACCURACY = 1e-3;

export const OUTPUT = { halfLength: 1, cells: 100, dx: 0.02 };

export function solveWith(scenario, fields) {
  const model = buildModel(withFields(scenario, fields));
  return solve(model, planRun(model));
}

export const onAdaptive = (scenario) =>
  solveWith(scenario, { "column.mesh": "adaptive", "column.dx": OUTPUT.dx });

/** A column without ends is made long enough for its waves. */
export function onUniform(scenario, cells) {
  const model = buildModel(withFields(scenario, { column: undefined }));
  const halfLength = isEndless(model) ? Math.ceil(columnOf(model).halfLength) : 1;
  return solveWith(scenario, { column: { halfLength, dx: 2 / cells } });
}

export const meanGap = (a, b) => onCells(OUTPUT)(a, b)[0] / 2;

/** The uniform mesh on this many cells, with a bound on its error in the mean of S: Roache's, from two meshes. */
export async function referenceFor(scenario, cells) {
  const [coarse, fine] = [await onUniform(scenario, cells / 2), await onUniform(scenario, cells)];
  return { completed: fine, error: (3 * richardson(fine, coarse, onCells(OUTPUT))[0]) / 2 };
}
