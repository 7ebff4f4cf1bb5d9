import { DRYING, FULL, SCANNING, WETTING } from "../laws/law.ts";
import { ask, response } from "./history.ts";
import type { SmoothRock } from "./rock.ts";
import { fills, repickFull } from "./saturated.ts";
import { lineariseScanning, repickScanning } from "./scanning.ts";
import { HARMLESS, IDLE, type Step } from "./step.ts";

// The active set: which piece of its law each cell is on. scanning.ts has the laws with memory.
// These run for every cell and solve. They pass floats through arrays, because a call would box them.

/** Where `Step.responses` keeps the S at which a cell was asked, and the ends of its wetting and drying pieces. */
const [ASKED_AT, P_WET, P_DRY, WET_SLOPE, DRY_SLOPE, STRIDE] = [0, 1, 2, 3, 4, 5];

/** In tolerances: a cell that moves turns back only for a larger gain, for truncation alone gives it this much. */
const TRUNCATION = 0.1;
/** After this many iterations a cell must rest before it turns, and no idle one is stopped. Either could cycle. */
const BOLD_ITERATIONS = 4;

/** The pressure at S on the wetting or the drying piece of a response. */
function onPiece(responses: Float64Array, at: number, branch: number, S: number): number {
  const corner = responses[at + (branch === WETTING ? P_WET : P_DRY)];
  return (
    corner - responses[at + (branch === WETTING ? WET_SLOPE : DRY_SLOPE)] * (S - responses[at + ASKED_AT])
  );
}

function findFlux(step: Step, i: number, rock: SmoothRock): void {
  const { next } = step;
  const S = next.S[i];
  const j = (step.interval[i] = rock.nodes.locate(S));
  step.capillarySlope[i] = -Math.max(rock.imbibition.slopes[j], rock.drainage.slopes[j]);
  if (rock.trapped && S > next.driest[i]) {
    step.h[i] = rock.scanningFlux(S, next.driest[i]);
    step.speed[i] = rock.slope;
  } else {
    step.h[i] = rock.flux.value(S, j);
    step.speed[i] = rock.flux.slope(S, j);
  }
  if (step.period.total === 0) return;
  step.fraction[i] = rock.fraction(S, next.driest[i]);
  step.fractionSlope[i] = rock.slope;
}

/** Without memory, a cell has one curve, or two between which it rests. */
function findPiece(step: Step, i: number, rock: SmoothRock): void {
  const { next, responses } = step;
  const at = STRIDE * i;
  ask(rock, next.S[i], next.memory, 0, step.interval[i]);
  responses[at + ASKED_AT] = next.S[i];
  responses[at + P_WET] = response.pWet;
  responses[at + P_DRY] = response.pDry;
  responses[at + WET_SLOPE] = response.wetSlope;
  responses[at + DRY_SLOPE] = response.drySlope;
  const wetting = !rock.law.freezes || next.branch[i] === WETTING;
  step.piecePressure[i] = wetting ? response.pWet : response.pDry;
  step.pieceSlope[i] = wetting ? response.wetSlope : next.branch[i] === DRYING ? response.drySlope : 0;
}

export function lineariseCells(step: Step): void {
  const { next, pieceSlope, capillarySlope } = step;
  const { segments } = step.problem;
  for (let i = 0; i < next.count; i++) {
    const { rock } = segments[next.segment[i]];
    findFlux(step, i, rock);
    if (next.branch[i] === FULL) pieceSlope[i] = 0;
    else if (rock.law.memory === 0) findPiece(step, i, rock);
    else lineariseScanning(step, i, rock);
    if (pieceSlope[i] === 0) continue;
    if (pieceSlope[i] < capillarySlope[i]) capillarySlope[i] = pieceSlope[i];
    next.p[i] = step.piecePressure[i] + next.lag[i];
  }
}

/** A resting cell starts to move once its pressure leaves the band. */
function repickResting(step: Step, i: number, pressure: number, pull: number): number {
  const { next, responses } = step;
  const at = STRIDE * i;
  const low = onPiece(responses, at, WETTING, next.S[i]);
  const high = onPiece(responses, at, DRYING, next.S[i]);
  if (pressure >= low && pressure <= high) return 0;
  const corner = pressure < low ? low : high;
  const stiffness = responses[at + (pressure < low ? WET_SLOPE : DRY_SLOPE)] + step.relaxation;
  const excess = Math.abs(pressure - corner);
  if (excess < HARMLESS * stiffness) return 0;
  next.branch[i] = pressure < low ? WETTING : DRYING;
  next.p[i] = corner;
  return excess * Math.min(1 / stiffness, pull);
}

/** The gain that a cell may owe to the mesh's motion alone. Where S is level, as in a frozen half, there is none. */
function truncation({ now: { S, count }, sweep, tolerance, weight }: Step, i: number, reach: number): number {
  const variation = Math.abs(S[i] - S[Math.max(i - 1, 0)]) + Math.abs(S[Math.min(i + 1, count - 1)] - S[i]);
  return Math.min((variation * Math.abs(sweep[i])) / reach, (TRUNCATION * tolerance) / weight[i]);
}

/** A cell on a main curve stops once S goes the wrong way. With `releasing`, so does an idle one. */
function repickMoving(
  step: Step,
  i: number,
  reach: number,
  pull: number,
  releasing: boolean,
  wary: boolean,
): number {
  const { next, responses } = step;
  const side = next.branch[i];
  const gain = step.upwindGained(i) / reach;
  if (side * gain > IDLE && side * gain > truncation(step, i, reach)) {
    const absorbed = pull * (responses[STRIDE * i + P_DRY] - responses[STRIDE * i + P_WET]);
    next.branch[i] = Math.abs(gain) > absorbed && !wary ? -side : SCANNING;
    return Math.min(Math.abs(gain), absorbed);
  }
  if (releasing && Math.abs(gain) < IDLE) next.branch[i] = SCANNING;
  return 0;
}

/** Puts each cell on the piece that this iteration's solve asks for, and returns the largest error in S that a wrong one made. */
export function repick(step: Step, iteration: number): number {
  const { next, conductance, k } = step;
  const { tau, segments, richards } = step.problem;
  const { p, branch, faces, lag } = next;
  const wary = iteration > BOLD_ITERATIONS;
  const releasing = iteration === 1 || iteration === BOLD_ITERATIONS;
  let worst = 0;
  for (let i = 0; i < next.count; i++) {
    const { rock } = segments[next.segment[i]];
    const width = faces[i + 1] - faces[i];
    lag[i] = step.pieceSlope[i] > 0 && tau > 0 ? (-tau * step.gained(i)) / (k * width) : 0;
    const pressure = p[i] - lag[i];
    const reach = width + Math.abs(step.sweep[i]);
    // How far S would move if the pressure changed by 1 and the neighbours' did not.
    const pull = (k * (conductance[i] + conductance[i + 1])) / reach;
    let error: number;
    if (branch[i] === FULL) error = repickFull(step, i, rock, pull, iteration);
    else if (richards && fills(step, i, rock)) error = next.S[i] - step.onward[i];
    else if (rock.law.memory > 0) error = repickScanning(step, i, rock, pressure, pull);
    else if (!rock.law.freezes) continue;
    else if (branch[i] === SCANNING) error = repickResting(step, i, pressure, pull);
    else error = repickMoving(step, i, reach, pull, releasing, wary);
    // What goes wrong in a frozen cell stays for good, however thin the cell is.
    if (wary || step.sweep[i] !== 0 || !rock.law.freezes) error *= step.weight[i];
    if (error > worst) worst = error;
  }
  return worst;
}
