import type { Step } from "./step.ts";

// The linearised equations of a step. Each cell has a row with two linear forms in the corrections of the cell above,
// its own, and those of the cell below:
//
//     MASS_S, MASS_P   φ V + k [F], which must vanish, by dS and by dp;
//     VOLUME           V, by dS. Relaxation acts on it, and under play a cell rests where it is 0.

/** Where each form's derivative by the cell's own unknown is. Those by its neighbours' lie at ∓1. */
export const [MASS_S, MASS_P, VOLUME] = [1, 5, 8];
/** From `MASS_S` or `VOLUME`, the form's value at no correction. */
export const RESIDUAL = 2;
/** Where every cell rests, p is fixed only up to a constant. This entry, a slight compressibility, pins it. */
export const COMPRESSIBILITY = 11;
export const JACOBIAN_ROW = 12;

/** That entry: as a share of the cell's conductance, and at most and at least as a share of its width. */
const SLIGHT = { conductance: 1e-13, most: 1e-9, least: 1e-30 };

/** Assembles the row of cell i from the fluxes of its faces. */
export function assembleRow(jacobian: Float64Array, step: Step, i: number): void {
  const { k } = step;
  const { top, bottom, width, rock } = step.cells[i];
  const { porosity } = rock;
  const row = JACOBIAN_ROW * i;
  const volume = (jacobian[row + VOLUME + RESIDUAL] = step.volumeIncrement(i));
  const above = (jacobian[row + VOLUME - 1] = top.displacement * top.sweptWeight);
  const below = (jacobian[row + VOLUME + 1] = -bottom.displacement * (1 - bottom.sweptWeight));
  const here = (jacobian[row + VOLUME] = width + top.displacement - bottom.displacement - above - below);

  const conductance = k * (top.conductanceBelow + bottom.conductanceAbove);
  jacobian[row + MASS_S - 1] = porosity * above - k * top.bySAbove;
  jacobian[row + MASS_S] = porosity * here + k * (bottom.bySAbove - top.bySBelow);
  jacobian[row + MASS_S + 1] = porosity * below + k * bottom.bySBelow;
  jacobian[row + MASS_S + RESIDUAL] = porosity * volume + k * (bottom.flux - top.flux);
  jacobian[row + MASS_P - 1] = k * top.conductanceAbove;
  jacobian[row + MASS_P] = -conductance;
  jacobian[row + MASS_P + 1] = k * bottom.conductanceBelow;
  jacobian[row + COMPRESSIBILITY] =
    Math.min(SLIGHT.conductance * conductance, SLIGHT.most * width) + SLIGHT.least * width;
}
