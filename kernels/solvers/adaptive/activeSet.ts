import { DRYING, FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import { assemble } from "./assembly.ts";
import type { EndFace } from "./ends.ts";
import { COMPRESSIBILITY, GAIN, MASS_P, MASS_S, ROW, VALUE } from "./jacobian.ts";
import { findCorner } from "./scanning.ts";
import { HARMLESS, IDLE, type Step } from "./step.ts";

// Solves the linearised step, in which each cell's law is a falling broken line: full, wetting, at rest, drying.
//
// With every cell on a given piece the system is block tridiagonal. If all the cells on a wrong piece were then
// moved at once, a reversal would cross only a few cells a solve, and the iteration could cycle. So they move one at
// a time, by principal pivoting within the elimination. With the cells behind it and those ahead of it eliminated (a
// twisted factorisation), a cell sees one straight load line, and takes the piece that crosses it. One sweep then
// carries a reversal any distance.

/** Pairs of sweeps. Where they do not settle the pieces, the linearisation is at fault, and Newton's method goes on. */
const MOST_ROUNDS = 4;
/** An error in pressure below this drives no flux that counts. */
const IDLE_PRESSURE = 1e-3;
const [DOWN, UP] = [1, -1];
/** An eliminated cell has the correction (x, y) − [[a, b], [c, d]] · (that of the next). Cell −1 has the first six floats. */
const FACTOR = 6;

/** Where a solve would take a cell: its S, its law's pressure, and its V. A call would box these floats. */
const trial = { S: NaN, pressure: NaN, volume: NaN, error: NaN };

/** The piece that cell i should try next after the `trial`, which gets the `error` in S of staying. */
function nextPiece(step: Step, i: number): number {
  const { pieces, next } = step;
  const { S, pressure, volume } = trial;
  const { law } = step.problem.segments[next.segment[i]].rock;
  const piece = next.branch[i];
  const gain = step.restsAtZeroGain[i]
    ? volume / (next.faces[i + 1] - next.faces[i] + Math.abs(step.sweep[i]))
    : S - step.reversal[i];
  if (piece === WETTING || piece === DRYING) {
    // Near S = 0 a curve is so steep that rounding in S is any pressure at all.
    const rounding = Math.min(IDLE, IDLE_PRESSURE / pieces.slope(i, piece));
    if ((law.freezes || law.memory > 0) && (trial.error = piece * gain) > rounding) return SCANNING;
  } else {
    if (law.memory > 0) findCorner(step, i);
    const filling = piece === FULL && gain > IDLE;
    const side =
      filling || (piece === SCANNING && pressure < pieces.pressure(i, WETTING, S)) ? WETTING : DRYING;
    const excess = (piece === FULL ? 1 : side) * (pressure - pieces.pressure(i, side, S));
    if ((trial.error = excess / (pieces.slope(i, side) + step.relaxation)) > HARMLESS) return side;
  }
  return piece !== FULL && (trial.error = S - step.full[i]) > IDLE ? FULL : piece;
}

/** The largest error in S that the corrections make by leaving a cell on a wrong piece. */
function infeasibility(step: Step): number {
  const { jacobian, dS, dp, weight, relaxation } = step;
  const { count, faces, S, p, branch } = step.next;
  let worst = 0;
  for (let i = 0, at = GAIN; i < count; i++, at += ROW) {
    const above = i > 0 ? jacobian[at - 1] * dS[i - 1] : 0;
    const below = i + 1 < count ? jacobian[at + 1] * dS[i + 1] : 0;
    trial.S = S[i] + dS[i];
    trial.volume = jacobian[at + VALUE] + above + jacobian[at] * dS[i] + below;
    trial.pressure = p[i] + dp[i] + (relaxation * trial.volume) / (faces[i + 1] - faces[i]);
    if (nextPiece(step, i) !== branch[i]) worst = Math.max(worst, trial.error * weight[i]);
  }
  return worst;
}

/** The law of the last cell asked, on its piece: `value` + `byS` dS + `byP` dp + `byVolume` V = 0. */
const law = { value: NaN, byS: NaN, byP: NaN, byVolume: NaN };

function findLaw(step: Step, i: number): void {
  const { faces, S, p, branch } = step.next;
  const width = faces[i + 1] - faces[i];
  const piece = branch[i];
  if (piece === WETTING || piece === DRYING) {
    law.value = p[i] - step.pieces.pressure(i, piece, S[i]);
    law.byS = step.pieces.slope(i, piece);
    law.byP = 1;
    law.byVolume = step.relaxation / width;
    return;
  }
  const frozen = piece === SCANNING && step.restsAtZeroGain[i] === 1;
  law.value = frozen ? 0 : width * (S[i] - (piece === FULL ? step.full[i] : step.reversal[i]));
  law.byS = frozen ? 0 : width;
  law.byP = step.jacobian[ROW * i + COMPRESSIBILITY];
  law.byVolume = frozen ? 1 : 0;
}

/** Moves cell i, a piece at a time, to the one that crosses its load line. */
function pivot(step: Step, i: number): void {
  const { jacobian } = step;
  const { faces, S, p, branch } = step.next;
  const row = ROW * i;
  // The mass and V, in this cell's corrections alone.
  let mass = jacobian[row + MASS_S + VALUE];
  let massByS = jacobian[row + MASS_S];
  let massByP = jacobian[row + MASS_P];
  let volume = jacobian[row + GAIN + VALUE];
  let volumeByS = jacobian[row + GAIN];
  let volumeByP = 0;
  for (let side = -1; side <= 1; side += 2) {
    const factors = side < 0 ? step.downward : step.upward;
    const f = FACTOR * (i + side + 1);
    const byS = jacobian[row + MASS_S + side];
    const byP = jacobian[row + MASS_P + side];
    const swept = jacobian[row + GAIN + side];
    mass += byS * factors[f + 4] + byP * factors[f + 5];
    massByS -= byS * factors[f] + byP * factors[f + 2];
    massByP -= byS * factors[f + 1] + byP * factors[f + 3];
    volume += swept * factors[f + 4];
    volumeByS -= swept * factors[f];
    volumeByP -= swept * factors[f + 1];
  }
  for (let moves = 0; moves <= DRYING - FULL; moves++) {
    findLaw(step, i);
    const value = law.value + law.byVolume * volume;
    const byS = law.byS + law.byVolume * volumeByS;
    const byP = law.byP + law.byVolume * volumeByP;
    const inverse = 1 / (massByS * byP - massByP * byS);
    const dS = (massByP * value - mass * byP) * inverse;
    const dp = (mass * byS - massByS * value) * inverse;
    trial.S = S[i] + dS;
    trial.volume = volume + volumeByS * dS + volumeByP * dp;
    trial.pressure = p[i] + dp + (step.relaxation * trial.volume) / (faces[i + 1] - faces[i]);
    const piece = nextPiece(step, i);
    if (piece === branch[i]) return;
    branch[i] = piece;
  }
}

/** Block elimination, going `way`. With `pivoting`, the factors from the other way must be current. */
function eliminate(step: Step, way: number, pivoting: boolean): void {
  const { jacobian } = step;
  const { count } = step.next;
  const factors = way === DOWN ? step.downward : step.upward;
  let a = 0,
    b = 0,
    c = 0,
    d = 0,
    x = 0,
    y = 0;
  if (way === UP) factors.fill(0, FACTOR * (count + 1), FACTOR * (count + 2));
  for (let n = 0, i = way === DOWN ? 0 : count - 1; n < count; n++, i += way) {
    if (pivoting) pivot(step, i);
    findLaw(step, i);
    const row = ROW * i;
    const behindS = jacobian[row + MASS_S - way];
    const behindP = jacobian[row + MASS_P - way];
    const m11 = jacobian[row + MASS_S] - behindS * a - behindP * c;
    const m12 = jacobian[row + MASS_P] - behindS * b - behindP * d;
    const r1 = -jacobian[row + MASS_S + VALUE] - behindS * x - behindP * y;
    const lawBehind = law.byVolume * jacobian[row + GAIN - way];
    const m21 = law.byS + law.byVolume * jacobian[row + GAIN] - lawBehind * a;
    const m22 = law.byP - lawBehind * b;
    const r2 = -law.value - law.byVolume * jacobian[row + GAIN + VALUE] - lawBehind * x;

    const aheadS = jacobian[row + MASS_S + way];
    const aheadP = jacobian[row + MASS_P + way];
    const lawAhead = law.byVolume * jacobian[row + GAIN + way];
    const inverse = 1 / (m11 * m22 - m12 * m21);
    const f = FACTOR * (i + 1);
    factors[f] = a = (m22 * aheadS - m12 * lawAhead) * inverse;
    factors[f + 1] = b = m22 * aheadP * inverse;
    factors[f + 2] = c = (m11 * lawAhead - m21 * aheadS) * inverse;
    factors[f + 3] = d = -m21 * aheadP * inverse;
    factors[f + 4] = x = (m22 * r1 - m12 * r2) * inverse;
    factors[f + 5] = y = (m11 * r2 - m21 * r1) * inverse;
  }
}

function substituteBack({ downward, dS, dp, next: { count } }: Step): void {
  for (let i = count - 1, x = 0, y = 0; i >= 0; i--) {
    const f = FACTOR * (i + 1);
    dS[i] = downward[f + 4] - downward[f] * x - downward[f + 1] * y;
    y = dp[i] = downward[f + 5] - downward[f + 2] * x - downward[f + 3] * y;
    x = dS[i];
  }
}

/**
 * Finds the corrections `dS` and `dp`, with the piece of each cell and end, and returns their infeasibility. A wrong
 * piece can write history or bar the flow for good, so the cells pivot on any; after that, one up to `allowed` stands.
 */
export function solveActiveSet(step: Step, ends: EndFace[], allowed: number): number {
  const { count } = step.next;
  assemble(step);
  eliminate(step, DOWN, false);
  for (let round = 0, pivoted = false; ; round++) {
    substituteBack(step);
    const last = round === MOST_ROUNDS;
    if (ends.some((end) => end.isOffPiece(step))) {
      if (last) return 1;
      for (const end of ends) end.updatePiece(step);
      assemble(step, 0, 1);
      assemble(step, count - 1, count);
      eliminate(step, DOWN, false);
      continue;
    }
    const error = infeasibility(step);
    if (error <= (pivoted ? allowed : 0) || last) return error;
    pivoted = true;
    eliminate(step, UP, true);
    eliminate(step, DOWN, true);
  }
}
