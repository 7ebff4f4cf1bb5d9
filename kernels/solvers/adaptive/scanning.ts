import { DRYING, FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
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

/** Makes S the cell's guess, with the `tangent` that was last found. */
function keepTangent({ pieces, pieceAt, reversal }: Step, i: number, S: number, side: number): void {
  pieceAt[i] = S;
  pieces.set(i, side, S, tangent.pressure, tangent.slope);
  if (pieces.at(i, -side) !== reversal[i]) pieces.forget(i, -side);
}

/** Takes the tangent at the reversal for each side that has none. */
export function findCorner({ problem, next, pieces, reversal }: Step, i: number): void {
  if (!Number.isNaN(pieces.at(i, WETTING) + pieces.at(i, DRYING))) return;
  follow(next, i, problem.segments[next.segment[i]].rock, reversal[i], SCANNING);
  for (let side = WETTING; side <= DRYING; side += 2) {
    leave(side);
    if (Number.isNaN(pieces.at(i, side))) pieces.set(i, side, reversal[i], tangent.pressure, tangent.slope);
  }
}

/** Takes the tangent at the cell's first guess. After that, `followCurve` has left one. */
export function lineariseScanning(step: Step, i: number, rock: SmoothRock): void {
  const { next, pieces } = step;
  const S = next.S[i];
  if (S === step.pieceAt[i]) return;
  pieces.forget(i, WETTING);
  pieces.forget(i, DRYING);
  let side = Math.sign(step.reversal[i] - S);
  if (side === SCANNING) {
    step.pieceAt[i] = S;
    findCorner(step, i);
    // An idle cell rests if it can, or takes the steeper side. On the flatter one it would pin the pressure.
    if (response.scanningCapacity > 0)
      side = pieces.slope(i, WETTING) > pieces.slope(i, DRYING) ? WETTING : DRYING;
  } else {
    follow(next, i, rock, S, side);
    keepTangent(step, i, S, side);
  }
  if (next.branch[i] !== FULL) next.branch[i] = side;
}

/** The first guess for a cell that idled beside its reversal is that it stays there. */
export function guessScanning({ next, reversal }: Step, i: number): void {
  const idles = Math.abs(next.S[i] - reversal[i]) < (next.branch[i] === SCANNING ? next.backlash : HARMLESS);
  if (idles) next.S[i] = reversal[i];
}

/** Where between the side's last tangent and `end` the curve has this pressure. Newton's method, bracketed. */
function meetPressure(
  step: Step,
  i: number,
  rock: SmoothRock,
  side: number,
  pressure: number,
  end: number,
): number {
  let start = step.pieces.at(i, side);
  const heading = Math.sign(end - start);
  const slack = NEAR_ENOUGH * Math.abs(pressure - step.pieces.pressure(i, side, start));
  let S = end;
  for (let probe = 0; probe < MOST_PROBES; probe++) {
    const newton = S + (tangent.pressure - pressure) / tangent.slope;
    S = (newton - start) * (newton - end) < 0 ? newton : (start + end) / 2;
    follow(step.next, i, rock, S, side);
    if (Math.abs(tangent.pressure - pressure) <= slack) break;
    if (heading * (tangent.pressure - pressure) > 0) start = S;
    else end = S;
  }
  return S;
}

/** A cell that has come to rest did so by a tangent from afar. Returns how far in S the true corner would move it. */
function restAtCorner(step: Step, i: number, pressure: number, pull: number): number {
  const { pieces } = step;
  const reversal = (step.pieceAt[i] = step.reversal[i]);
  for (let side = WETTING; side <= DRYING; side += 2)
    if (pieces.at(i, side) !== reversal) pieces.forget(i, side);
  findCorner(step, i);
  const side = pressure < pieces.pressure(i, WETTING, reversal) ? WETTING : DRYING;
  const excess = Math.max(side * (pressure - pieces.pressure(i, side, reversal)), 0);
  return excess * Math.min(1 / (pieces.slope(i, side) + step.relaxation), pull);
}

/**
 * Moves the cell's guess, and returns how far in S the last solve left it from its curve. `pull` is how far
 * S would move if the pressure changed by 1 and the neighbours' did not.
 */
export function followCurve(step: Step, i: number, rock: SmoothRock, pressure: number, pull: number): number {
  const { next, pieces } = step;
  if (next.branch[i] === SCANNING) return restAtCorner(step, i, pressure, pull);
  const reversal = step.reversal[i];
  const isFull = next.branch[i] === FULL;
  const side = isFull ? (step.full[i] > reversal ? WETTING : DRYING) : next.branch[i];
  const [start, slope] = [pieces.at(i, side), pieces.slope(i, side)];
  const guess = isFull ? step.full[i] : step.nextGuess(i, start);
  const S = side * (guess - reversal) > 0 ? reversal : guess;
  const moved = Math.abs(next.S[i] - start);
  if (moved < IDLE || moved * slope < NEGLIGIBLE * step.tolerance * step.capillarySlope[i]) {
    [tangent.pressure, tangent.slope] = [pieces.pressure(i, side, S), slope];
    keepTangent(step, i, S, side);
    return 0;
  }
  follow(next, i, rock, S, side);
  const mismatch = pressure - tangent.pressure + tangent.slope * (next.S[i] - S);
  const absorbed = pull * Math.abs(mismatch);
  const allowed = isFull ? 0 : NEAR_ENOUGH * Math.abs(pressure - pieces.pressure(i, side, start));
  if (Math.sign(S - start) * mismatch <= allowed) {
    keepTangent(step, i, S, side);
    return isFull ? 0 : Math.min(Math.abs(mismatch) / (tangent.slope + step.relaxation), absorbed);
  }
  next.branch[i] = side;
  keepTangent(step, i, meetPressure(step, i, rock, side, pressure, S), side);
  return Math.min(Math.abs(S - step.pieceAt[i]), absorbed);
}
