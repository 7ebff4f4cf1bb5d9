import { DRYING, SCANNING, WETTING } from "../laws/law.ts";
import { follow, leave, response, tangent } from "./history.ts";
import type { SmoothRock } from "./rock.ts";
import { HARMLESS, IDLE, type Step } from "./step.ts";

// Under a law with memory, a cell has one falling curve p(S) for the step. It wets above its reversal and
// dries below, and rests on it where the curve jumps there, as below an entry pressure.
//
// Slopes on such a curve differ a thousandfold, and guesses that leap a cliff would cycle. So after a solve
// the guess goes along the curve only until it meets the solve's S or its p, whichever comes first.

/** The guess has met p once it is this near, as a share of the way there. */
const NEAR_ENOUGH = 0.3;
const MOST_PROBES = 20;
/** In tolerances: a guess that moves less, in S and in p, keeps its tangent. Asking a law is most of the work. */
const NEGLIGIBLE = 0.01;

export function keepTangent(step: Step, i: number, S: number, branch: number): void {
  step.next.branch[i] = branch;
  step.pieceAt[i] = S;
  step.piecePressure[i] = tangent.pressure;
  step.pieceSlope[i] = branch === SCANNING ? 0 : tangent.slope;
}

/** An idle cell rests if it can, or takes the steeper side. On the flatter one it would pin the pressure. */
function idleBranch(): number {
  if (response.gScan === 0) return SCANNING;
  leave(WETTING);
  const wetting = tangent.slope;
  leave(DRYING);
  if (wetting <= tangent.slope) return DRYING;
  leave(WETTING);
  return WETTING;
}

/** Takes the tangent at the cell's S, unless the last solve has left it there. */
export function lineariseScanning(step: Step, i: number, rock: SmoothRock): void {
  const { next } = step;
  const S = next.S[i];
  const reversal = step.reversal[i];
  if (S === step.pieceAt[i]) return;
  const branch = Math.sign(reversal - S);
  follow(next, i, rock, S, branch);
  keepTangent(step, i, S, branch === SCANNING ? idleBranch() : branch);
}

/** The first guess for a cell that idled beside its reversal is that it stays there. */
export function guessScanning({ next, reversal }: Step, i: number): void {
  const idles = Math.abs(next.S[i] - reversal[i]) < (next.branch[i] === SCANNING ? next.backlash : HARMLESS);
  if (idles) next.S[i] = reversal[i];
}

/** Moves the guess to where the curve has this pressure, which lies between `start` and `end`. Newton's method, bracketed. */
function meetPressure(
  step: Step,
  i: number,
  rock: SmoothRock,
  pressure: number,
  start: number,
  end: number,
): void {
  const branch = step.next.branch[i];
  const heading = Math.sign(end - start);
  const slack = NEAR_ENOUGH * Math.abs(pressure - step.piecePressure[i]);
  let S = end;
  for (let probe = 0; probe < MOST_PROBES; probe++) {
    const newton = S + (tangent.pressure - pressure) / tangent.slope;
    S = (newton - start) * (newton - end) < 0 ? newton : (start + end) / 2;
    follow(step.next, i, rock, S, branch);
    if (Math.abs(tangent.pressure - pressure) <= slack) break;
    if (heading * (tangent.pressure - pressure) > 0) start = S;
    else end = S;
  }
  keepTangent(step, i, S, branch);
}

/** A cell at rest starts to move once its pressure leaves the jump. */
function repickResting(step: Step, i: number, rock: SmoothRock, pressure: number, pull: number): number {
  const reversal = step.reversal[i];
  follow(step.next, i, rock, reversal, SCANNING);
  if (pressure >= response.pWet && pressure <= response.pDry) return 0;
  const branch = pressure < response.pWet ? WETTING : DRYING;
  leave(branch);
  const error = Math.abs(pressure - tangent.pressure) * Math.min(1 / (tangent.slope + step.relaxation), pull);
  if (error > HARMLESS) keepTangent(step, i, reversal, branch);
  // A cell that passes nothing can have any pressure at all.
  else step.next.p[i] = tangent.pressure;
  return error;
}

/**
 * Moves the cell's guess, and returns how far in S the last solve left it from its curve. `pull` is how far
 * S would move if the pressure changed by 1 and the neighbours' did not.
 */
export function repickScanning(
  step: Step,
  i: number,
  rock: SmoothRock,
  pressure: number,
  pull: number,
): number {
  const { next } = step;
  const side = next.branch[i];
  if (side === SCANNING) return repickResting(step, i, rock, pressure, pull);
  const reversal = step.reversal[i];
  const S = step.nextGuess(i, step.pieceAt[i]);
  const crosses = side * (S - reversal) > 0;
  const moved = Math.abs(next.S[i] - step.pieceAt[i]);
  if (moved < IDLE) return 0;
  if (!crosses && moved * step.pieceSlope[i] < NEGLIGIBLE * step.tolerance * step.capillarySlope[i]) {
    step.piecePressure[i] -= step.pieceSlope[i] * (S - step.pieceAt[i]);
    step.pieceAt[i] = S;
    return 0;
  }
  let [start, end] = [step.pieceAt[i], S];
  follow(next, i, rock, S, crosses ? -side : side);
  const mismatch = pressure - tangent.pressure + tangent.slope * (next.S[i] - S);
  const absorbed = pull * Math.abs(mismatch);
  const near = Math.min(Math.abs(mismatch) / (tangent.slope + step.relaxation), absorbed);
  const overshot = Math.sign(S - start) * mismatch > NEAR_ENOUGH * Math.abs(pressure - step.piecePressure[i]);
  if (!overshot) {
    keepTangent(step, i, S, crosses ? -side : side);
    return near;
  }
  if (crosses) {
    const { pressure: beyond, slope } = tangent;
    follow(next, i, rock, reversal, -side);
    if (side * (pressure - tangent.pressure) < 0) {
      [start, tangent.pressure, tangent.slope] = [reversal, beyond, slope];
      next.branch[i] = -side;
    } else {
      leave(side);
      end = reversal;
      if (side * (pressure - tangent.pressure) <= 0) keepTangent(step, i, reversal, SCANNING);
    }
  }
  if (next.branch[i] !== SCANNING) meetPressure(step, i, rock, pressure, start, end);
  return Math.min(Math.abs(S - step.pieceAt[i]), absorbed);
}
