import { DRYING, SCANNING, WETTING } from "../laws/law.ts";
import { clamp } from "../numbers.ts";
import { ask, guess, response, tangents } from "./past.ts";
import type { SmoothRock } from "./rock.ts";
import type { Step } from "./step.ts";

// Where `Step.responses` keeps a cell's base and `Response`.
const [BASE, P_WET, P_SCAN, P_DRY, WET_SLOPE, G_SCAN, DRY_SLOPE, STRIDE] = [0, 1, 2, 3, 4, 5, 6, 7];

/** A gain below this is rounding. */
const IDLE = 1e-11;

/** The pressure at S on the wetting or the drying piece of a response. */
function onPiece(responses: Float64Array, at: number, branch: number, S: number): number {
  const corner = responses[at + (branch === WETTING ? P_WET : P_DRY)];
  const start = responses[at + BASE] + responses[at + G_SCAN] * (responses[at + P_SCAN] - corner);
  return corner - responses[at + (branch === WETTING ? WET_SLOPE : DRY_SLOPE)] * (S - start);
}

function keepResponse({ responses }: Step, i: number): void {
  const at = STRIDE * i;
  const steepest = 1e3 * Math.max(tangents.imbibitionSlope, tangents.drainageSlope);
  responses[at + BASE] = tangents.base;
  responses[at + P_WET] = response.pWet;
  responses[at + P_SCAN] = response.pScan;
  responses[at + P_DRY] = response.pDry;
  responses[at + WET_SLOPE] = Math.min(response.wetSlope, steepest);
  responses[at + G_SCAN] = response.gScan * steepest < 1 ? 0 : response.gScan;
  responses[at + DRY_SLOPE] = Math.min(response.drySlope, steepest);
}

// These run for every cell and solve. They pass floats through arrays, because a call would box them.

function findFlux(step: Step, i: number, rock: SmoothRock): void {
  const { now, next } = step;
  const S = next.S[i];
  const j = (step.interval[i] = rock.nodes.locate(S));
  step.fall[i] = -Math.max(rock.imbibition.slopes[j], rock.drainage.slopes[j]);
  if (rock.trapped) {
    next.driest[i] = Math.min(now.driest[step.source[i]], step.known[i]);
    step.h[i] = rock.scanningFlux(S, next.driest[i]);
    step.speed[i] = rock.slope;
  } else {
    step.h[i] = rock.flux.value(S, j);
    step.speed[i] = rock.flux.slope(S, j);
  }
}

function askAfresh(step: Step, i: number, rock: SmoothRock): void {
  ask(step.next, i, rock, step.next.S[i], step.interval[i]);
  keepResponse(step, i);
}

function askWithPast(step: Step, i: number, rock: SmoothRock, iteration: number): void {
  const { now, next } = step;
  const S = next.S[i];
  const known = step.known[i];
  const source = step.source[i];
  // A response that has a past can jump as S does. It is kept once S is near its end, or the two could cycle.
  if (iteration > 2 && S !== known && Math.abs(step.dS[i]) <= 1e-3 * Math.min(S, 1 - S)) return;
  if (iteration === 1 || source !== i) {
    next.recall(i, now, source);
    if (source === i || known !== now.S[source]) ask(next, i, rock, known);
  }
  guess(next, i, rock, known, source === i);
  keepResponse(step, i);
}

/** Finds the pressure and the slope of the piece that cell i is on. */
function findPiece(step: Step, i: number, rock: SmoothRock): void {
  const { next, responses } = step;
  const S = next.S[i];
  const at = STRIDE * i;
  const branch = next.branch[i];
  const gScan = responses[at + G_SCAN];
  if (branch !== SCANNING) {
    step.pieceFall[i] = responses[at + (branch === WETTING ? WET_SLOPE : DRY_SLOPE)];
    step.piecePressure[i] = onPiece(responses, at, branch, S);
  } else if (gScan > 0) {
    step.pieceFall[i] = 1 / gScan;
    step.piecePressure[i] = responses[at + P_SCAN] - (S - responses[at + BASE]) / gScan;
  } else {
    step.pieceFall[i] = 0;
    return;
  }
  if (step.pieceFall[i] < step.fall[i]) step.fall[i] = step.pieceFall[i];
  // The flux is linearised about this pressure, so a wrong and steep piece must not take it far.
  const j = step.interval[i];
  const low = rock.imbibition.value(S, j);
  next.p[i] = clamp(step.piecePressure[i], low, Math.max(rock.drainage.value(S, j), low)) + next.lag[i];
}

/**
 * Finds whose past each cell of one half has. A cell that stays put has its own. In a self-similar wave, what has
 * passed a place is what lies further out: it has gone from the state at the end to the furthest S on the way,
 * and perhaps back.
 */
function tracePasts(step: Step, inward: 1 | -1): void {
  const { count, faces, S } = step.next;
  const backlash = step.problem.dynamic ? 3 * step.tolerance : 2;
  const end = inward > 0 ? 0 : count - 1;
  let furthest = 0;
  for (let i = end; inward * (faces[i] + faces[i + 1]) < 0; i += inward) {
    const gone = S[i] - S[end];
    const back = furthest - Math.sign(furthest) * backlash;
    const own = Math.abs(faces[i]) < step.expandingBeyond;
    const turned = !own && Math.abs(furthest) > backlash && (back - gone) * furthest > 0;
    step.source[i] = own ? i : end;
    step.known[i] = turned ? S[end] + back : clamp(step.now.S[step.source[i]], 0, 1);
    if (Math.abs(gone) > Math.abs(furthest)) furthest = gone;
  }
}

export function lineariseCells(step: Step, iteration: number): void {
  const { count, stretch, words } = step.next;
  const { stretches, traps } = step.problem;
  if (words > 0 || traps) {
    tracePasts(step, 1);
    tracePasts(step, -1);
  }
  for (let i = 0; i < count; i++) {
    const { rock } = stretches[stretch[i]];
    findFlux(step, i, rock);
    if (rock.law.memory === 0) askAfresh(step, i, rock);
    else askWithPast(step, i, rock, iteration);
  }
  for (let i = 0; i < count; i++) findPiece(step, i, stretches[stretch[i]].rock);
}

/** Puts each cell on the piece that the last solve asks for. Returns the largest error in S that a wrong one made. */
export function repick(step: Step, releasing: boolean, oneWay: boolean): number {
  const { next, responses, conductance, k } = step;
  const { tolerance } = step;
  const { tau } = step.problem;
  const { S, p, branch, faces, lag } = next;
  let worst = 0;
  for (let i = 0; i < next.count; i++) {
    const at = STRIDE * i;
    const width = faces[i + 1] - faces[i];
    const side = branch[i];
    lag[i] = step.pieceFall[i] > 0 && tau > 0 ? (-tau * step.gained(i)) / (k * width) : 0;
    const pressure = p[i] - lag[i];
    const gScan = responses[at + G_SCAN];
    const swept = Math.abs(step.sweep[i]);
    const reach = width + swept;
    // How far S would move if the pressure changed by 1 and the neighbours' did not.
    const pull = (k * (conductance[i] + conductance[i + 1])) / reach;
    if (oneWay && side !== SCANNING) continue;
    let error = 0;
    if (gScan > 0) {
      const corner = clamp(pressure, responses[at + P_WET], responses[at + P_DRY]);
      const wanted = Math.sign(pressure - corner);
      if (wanted === side) continue;
      const beyond = responses[at + (wanted === WETTING ? WET_SLOPE : DRY_SLOPE)];
      const lawful =
        responses[at + BASE] + gScan * (responses[at + P_SCAN] - corner) + (corner - pressure) / beyond;
      error = Math.abs(lawful - S[i]) * Math.min(pull * step.pieceFall[i], 1);
      if (error > IDLE) branch[i] = error < 1e-3 * tolerance ? wanted : side + Math.sign(wanted - side);
    } else if (side === SCANNING) {
      const low = onPiece(responses, at, WETTING, S[i]);
      const high = onPiece(responses, at, DRYING, S[i]);
      if (pressure >= low && pressure <= high) continue;
      const corner = pressure < low ? low : high;
      const stiffness = responses[at + (pressure < low ? WET_SLOPE : DRY_SLOPE)] + tau / k;
      const excess = Math.abs(pressure - corner);
      if (excess < 100 * IDLE * stiffness) continue;
      error = excess * Math.min(1 / stiffness, pull);
      branch[i] = pressure < low ? WETTING : DRYING;
      p[i] = corner;
    } else {
      const gain = step.upwindGained(i) / reach;
      // In a moving cell, rounding and truncation alone would turn an idle cell back and forth.
      if (side * gain > (swept === 0 ? IDLE : (0.1 * tolerance) / step.weight[i])) {
        const absorbed = pull * (responses[at + P_DRY] - responses[at + P_WET]);
        error = Math.min(Math.abs(gain), absorbed);
        branch[i] = Math.abs(gain) > absorbed ? -side : SCANNING;
      } else if (releasing && Math.abs(gain) < IDLE) branch[i] = SCANNING;
    }
    if (error * step.weight[i] > worst) worst = error * step.weight[i];
  }
  return worst;
}
