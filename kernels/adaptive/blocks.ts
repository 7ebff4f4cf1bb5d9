import { FULL } from "../laws/law.ts";
import type { Step } from "./step.ts";

/** Where every cell rests, p is fixed only up to a constant. This much give, of the conductance or of the width, pins it. */
const GIVE = { conductance: 1e-13, most: 1e-9, least: 1e-30 };

/**
 * Solves for the corrections to S and p, by elimination on 2 × 2 blocks. A cell's first row is its mass,
 * φ V + k [F] = 0. Its second is its law: p + τ V/(k · width) on its piece, or V = 0 at rest.
 */
export function solveBlocks(step: Step): void {
  const { k, sweep, upperShare, flux, byUpper, byLower, conductance, pivots, pieceSlope, dS, dp } = step;
  const { upperConductance } = step;
  const { count, faces, segment, p, branch } = step.next;
  const { segments, tau } = step.problem;
  // The cell above has the correction (x, y) − [[a, b], [c, d]] · (this cell's).
  let a = 0,
    b = 0,
    c = 0,
    d = 0,
    x = 0,
    y = 0;
  for (let i = 0; i < count; i++) {
    const width = faces[i + 1] - faces[i];
    const { rock } = segments[segment[i]];
    const { porosity } = rock;
    const volume = step.gained(i);
    const vAbove = sweep[i] * upperShare[i];
    const vBelow = -sweep[i + 1] * (1 - upperShare[i + 1]);
    const vHere = width + sweep[i] * (1 - upperShare[i]) - sweep[i + 1] * upperShare[i + 1];
    const gAbove = k * upperConductance[i];
    const gHere = k * (conductance[i] + upperConductance[i + 1]);
    const gBelow = k * conductance[i + 1];

    const massAbove = porosity * vAbove - k * byUpper[i];
    const massBelow = porosity * vBelow + k * byLower[i + 1];
    const m11 = porosity * vHere + k * (byUpper[i + 1] - byLower[i]) - massAbove * a - gAbove * c;
    const m12 = -gHere - massAbove * b - gAbove * d;
    const r1 = -porosity * volume - k * (flux[i + 1] - flux[i]) - massAbove * x - gAbove * y;

    const give = Math.min(GIVE.conductance * gHere, GIVE.most * width) + GIVE.least * width;
    let m21: number, m22: number, r2: number, lawBelow: number;
    if (pieceSlope[i] > 0) {
      const relaxation = tau / (k * width);
      m21 = relaxation * (vHere - vAbove * a) + pieceSlope[i];
      m22 = 1 - relaxation * vAbove * b;
      r2 = step.piecePressure[i] - p[i] - relaxation * (volume + vAbove * x);
      lawBelow = relaxation * vBelow;
    } else if (rock.law.memory > 0 || branch[i] === FULL) {
      m21 = width;
      m22 = give;
      r2 = branch[i] === FULL ? 0 : width * (step.reversal[i] - step.next.S[i]);
      lawBelow = 0;
    } else {
      const lawAbove = i > 0 ? Math.min(sweep[i], 0) : 0;
      lawBelow = i + 1 < count ? Math.min(-sweep[i + 1], 0) : 0;
      m21 = width + sweep[i] - sweep[i + 1] - lawAbove - lawBelow - lawAbove * a;
      m22 = give - lawAbove * b;
      r2 = -step.upwindGained(i) - lawAbove * x;
    }

    const inverse = 1 / (m11 * m22 - m12 * m21);
    pivots[6 * i] = a = (m22 * massBelow - m12 * lawBelow) * inverse;
    pivots[6 * i + 1] = b = m22 * gBelow * inverse;
    pivots[6 * i + 2] = c = (m11 * lawBelow - m21 * massBelow) * inverse;
    pivots[6 * i + 3] = d = -m21 * gBelow * inverse;
    pivots[6 * i + 4] = x = (m22 * r1 - m12 * r2) * inverse;
    pivots[6 * i + 5] = y = (m11 * r2 - m21 * r1) * inverse;
  }
  x = y = 0;
  for (let i = count - 1; i >= 0; i--) {
    dS[i] = pivots[6 * i + 4] - pivots[6 * i] * x - pivots[6 * i + 1] * y;
    y = dp[i] = pivots[6 * i + 5] - pivots[6 * i + 2] * x - pivots[6 * i + 3] * y;
    x = dS[i];
  }
}
