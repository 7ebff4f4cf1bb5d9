import { DRYING, FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import type { Cell } from "./mesh.ts";
import type { Step } from "./step.ts";

// The linearised equations of a step. Each cell has a row with two linear forms in the corrections of the cell above,
// its own, and those of the cell below:
//
//     MASS_S, MASS_P   φ V + k [F], which must vanish, by dS and by dp;
//     VOLUME           V, by dS. Relaxation acts on it, and under play a cell rests where it is 0.
//
// The cell's second equation is the LAW of its branch: value + byS dS + byP dp + byVolume V = 0.

/** Where each form's derivative by the cell's own unknown is. Those by its neighbours' lie at ∓1. */
export const [MASS_S, MASS_P, VOLUME] = [1, 5, 8];
/** From `MASS_S` or `VOLUME`, the form's value at no correction. */
export const RESIDUAL = 2;
/** Where every cell rests, p is fixed only up to a constant. This entry, a slight compressibility, pins it. */
const COMPRESSIBILITY = 11;
export const [LAW_VALUE, LAW_S, LAW_P, LAW_VOLUME] = [12, 13, 14, 15];
/** The derivatives of τ S_t = τ(S) V/(k W) by V and by S. */
export const [RELAXATION_VOLUME, RELAXATION_S] = [16, 17];
export const JACOBIAN_ROW = 18;

/** That entry: as a share of the cell's conductance, and at most and at least as a share of its width. */
const SLIGHT = { conductance: 1e-13, most: 1e-9, least: 1e-30 };

/** Assembles the row of cell i from the fluxes of its faces. */
export function assembleRow(jacobian: Float64Array, step: Step, i: number): void {
  const { k } = step;
  const cell = step.cells[i];
  const { top, bottom, width, rock } = cell;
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
  const rate = 1 / (k * width);
  jacobian[row + RELAXATION_VOLUME] = cell.tau * rate;
  jacobian[row + RELAXATION_S] = cell.tauSlope * volume * rate;
  assembleLaw(jacobian, row, cell);
}

/** On a main branch p + τ S_t lies on the branch's tangent. On any other, S or V is held. */
export function assembleLaw(jacobian: Float64Array, row: number, cell: Cell): void {
  const { branch, width } = cell;
  if (branch === WETTING || branch === DRYING) {
    const line = cell.line(branch);
    jacobian[row + LAW_VALUE] = cell.p - line.pressureAt(cell.S);
    jacobian[row + LAW_S] = line.slope + jacobian[row + RELAXATION_S];
    jacobian[row + LAW_P] = 1;
    jacobian[row + LAW_VOLUME] = jacobian[row + RELAXATION_VOLUME];
    return;
  }
  const frozen = branch === SCANNING && cell.restsAtZeroRate;
  jacobian[row + LAW_VALUE] = frozen ? 0 : width * (cell.S - (branch === FULL ? cell.full : cell.reversal));
  jacobian[row + LAW_S] = frozen ? 0 : width;
  jacobian[row + LAW_P] = jacobian[row + COMPRESSIBILITY];
  jacobian[row + LAW_VOLUME] = frozen ? 1 : 0;
}
