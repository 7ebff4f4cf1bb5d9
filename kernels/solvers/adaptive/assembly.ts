import { COMPRESSIBILITY, GAIN, MASS_P, MASS_S, ROW, VALUE } from "./jacobian.ts";
import type { Step } from "./step.ts";

/** As a share of the cell's conductance, and at most and at least as a share of its width. */
const SLIGHT = { conductance: 1e-13, most: 1e-9, least: 1e-30 };

/** Assembles the rows of the cells from `from` up to `to`. */
export function assemble(step: Step, from = 0, to = step.next.count): void {
  const { k, sweep, sweptShare, flux, byUpper, byLower, conductance, upperConductance, jacobian } = step;
  const { faces, segment } = step.next;
  const { segments } = step.problem;
  for (let i = from, row = ROW * from; i < to; i++, row += ROW) {
    const width = faces[i + 1] - faces[i];
    const { porosity } = segments[segment[i]].rock;
    const volume = (jacobian[row + GAIN + VALUE] = step.gained(i));
    const above = (jacobian[row + GAIN - 1] = sweep[i] * sweptShare[i]);
    const below = (jacobian[row + GAIN + 1] = -sweep[i + 1] * (1 - sweptShare[i + 1]));
    const here = (jacobian[row + GAIN] = width + sweep[i] - sweep[i + 1] - above - below);

    const conducting = k * (conductance[i] + upperConductance[i + 1]);
    jacobian[row + MASS_S - 1] = porosity * above - k * byUpper[i];
    jacobian[row + MASS_S] = porosity * here + k * (byUpper[i + 1] - byLower[i]);
    jacobian[row + MASS_S + 1] = porosity * below + k * byLower[i + 1];
    jacobian[row + MASS_S + VALUE] = porosity * volume + k * (flux[i + 1] - flux[i]);
    jacobian[row + MASS_P - 1] = k * upperConductance[i];
    jacobian[row + MASS_P] = -conducting;
    jacobian[row + MASS_P + 1] = k * conductance[i + 1];
    jacobian[row + COMPRESSIBILITY] =
      Math.min(SLIGHT.conductance * conducting, SLIGHT.most * width) + SLIGHT.least * width;
  }
}
