import { clamp } from "../../numbers.ts";
import { FULL, WETTING } from "../../physics/hysteresis/law.ts";
import { solveActiveSet } from "./activeSet.ts";
import type { EndFace } from "./ends.ts";
import { lineariseFaces } from "./fluxes.ts";
import { lineariseCells } from "./linearise.ts";
import { findOnward, guessFull } from "./saturated.ts";
import { followCurve, guessScanning } from "./scanning.ts";
import type { Step } from "./step.ts";

const MOST_ITERATIONS = 14;
/** In tolerances: the last correction, and the error from a wrong piece, at which a step has converged. */
const CONVERGED = { correction: 0.3, piece: 0.03 };
/** After this many iterations the pieces need only be as right as the corrections. */
const PATIENT_ITERATIONS = 7;
/** ν is found afresh in this many, so that it does not depend on the guess. After them it only rises, which ends cycles. */
const FRESH_VISCOSITY = 3;
/** A converged step that has lost mass is solved again, this often at most. */
const MOST_REBALANCES = 3;
/** Plain rounding loses this much in a step for each unit that waves have gone. A share of the run and of the column counts from the start. */
const ROUNDING = { rate: 1e-14, ofRun: 1e-3, ofColumn: 1e-2 };
/** A step that loses more mass than this many times plain rounding is taken again, shorter. */
const MOST_IMBALANCE = 100;
/** How far a step may take S beyond its bounds, for `keepWithinBounds` to mend. */
const MOST_SPILL = 0.02;
/** The `excess` beyond which a step writes nonsense. */
const WILD = 100;

/**
 * A solve conserves mass only to the rounding in its corrections, which are vast where a curve is. This is
 * what it has lost, over what plain rounding would.
 */
function imbalance(step: Step): number {
  const { problem } = step;
  const { count, segment, faces } = step.next;
  let excess = -step.k * (step.topInflow() + step.bottomInflow());
  for (let i = 0; i < count; i++) excess += problem.segments[segment[i]].rock.porosity * step.gained(i);
  const stirred = problem.expands ? 1 : ROUNDING.ofColumn * (faces[count] - faces[0]);
  return Math.abs(excess) / (ROUNDING.rate * (step.t + ROUNDING.ofRun * problem.endTime + stirred));
}

/** Applies the corrections, and finds the largest that counts. */
function correct(step: Step): { largest: number; worst: number } {
  const { problem, next, dS, dp, weight, onward } = step;
  const { S, p, count } = next;
  let largest = 0;
  let worst = 0;
  for (let i = 0; i < count; i++) {
    const { rock } = problem.segments[next.segment[i]];
    const full = problem.richards ? Infinity : problem.traps ? rock.fullAt(next.minSaturation[i]) : 1;
    const within = clamp(S[i] + dS[i], 0, full);
    let change = Math.abs(within - S[i]);
    if (problem.richards) change = Math.max(change, Math.abs((onward[i] = findOnward(step, i, rock)) - S[i]));
    const size = change * weight[i] + Math.max(Math.abs(S[i] + dS[i] - within) - MOST_SPILL, 0);
    S[i] += dS[i];
    p[i] += dp[i];
    if (size > largest || Number.isNaN(size)) {
      largest = size;
      worst = i;
    }
  }
  return { largest, worst };
}

/** Finds each cell's lag, and returns how far in S a cell with memory has ended from its curve, at worst. */
function followCurves(step: Step): number {
  const { next, conductance, k, relaxation } = step;
  const { p, faces, lag } = next;
  let worst = 0;
  for (let i = 0; i < next.count; i++) {
    const { rock } = step.problem.segments[next.segment[i]];
    const width = faces[i + 1] - faces[i];
    lag[i] = relaxation > 0 ? (-relaxation * step.gained(i)) / width : 0;
    if (rock.law.memory === 0) continue;
    const pull = (k * (conductance[i] + conductance[i + 1])) / (width + Math.abs(step.sweep[i]));
    worst = Math.max(worst, followCurve(step, i, rock, p[i] - lag[i], pull) * step.weight[i]);
  }
  return worst;
}

/** Cuts each corrected S back to a guess from which Newton's method can go on. */
function restrain(step: Step): void {
  const { problem, dS, pieceAt } = step;
  const { S, count, segment, minSaturation, branch } = step.next;
  for (let i = 0; i < count; i++) {
    const { rock } = problem.segments[segment[i]];
    const from = S[i] - dS[i];
    S[i] = rock.law.memory > 0 ? pieceAt[i] : step.nextGuess(i, from);
    if (branch[i] === FULL && S[i] < step.full[i]) branch[i] = WETTING;
    if (rock.trapped) S[i] = rock.upToKink(from, S[i], minSaturation[i]);
  }
}

/** Improves on the extrapolation, where a cell is beside a corner of its curves. */
function guess(step: Step): void {
  const { problem, now, next, sweep } = step;
  for (let i = 0; i < next.count; i++) {
    const { rock } = problem.segments[next.segment[i]];
    if (rock.trapped && sweep[i] === 0 && sweep[i + 1] === 0)
      next.S[i] = rock.upToKink(now.S[i], next.S[i], next.minSaturation[i]);
    if (rock.law.memory > 0) guessScanning(step, i);
  }
}

export interface Outcome {
  iterations: number;
  /** The last correction, worst wrong branch and lost mass, over what they may be: at most 1 if the step converged. */
  excess: number;
  /** The cell with that correction. */
  worst: number;
  /** It lost mass, or is so far from converged that the next step could not mend it. */
  wild: boolean;
}

/** Newton's method, in which each linearisation finds its own active set. Every solve conserves mass, converged or not. */
export function iterate(step: Step, ends: EndFace[]): Outcome {
  if (step.problem.traps || step.next.words > 0) guess(step);
  if (step.problem.richards) guessFull(step);
  for (let iterations = 1, rebalanced = 0; ; iterations++) {
    lineariseCells(step);
    lineariseFaces(step);
    for (const end of ends) end.linearise(step);
    const infeasibility = solveActiveSet(step, ends, CONVERGED.piece * step.tolerance);
    const { largest, worst } = correct(step);
    if (Number.isNaN(largest)) return { iterations, excess: Infinity, worst, wild: true };
    const misplaced = Math.max(followCurves(step), infeasibility);
    const allowed = iterations > PATIENT_ITERATIONS ? CONVERGED.correction : CONVERGED.piece;
    const excess = Math.max(largest / CONVERGED.correction, misplaced / allowed) / step.tolerance;
    const lost = excess <= 1 || iterations === MOST_ITERATIONS ? imbalance(step) : 0;
    const settled = excess <= 1 && (lost < 1 || ++rebalanced > MOST_REBALANCES);
    if (settled || iterations === MOST_ITERATIONS)
      return {
        iterations,
        excess: Math.max(excess, lost / MOST_IMBALANCE),
        worst,
        wild: excess > WILD || lost > MOST_IMBALANCE,
      };
    restrain(step);
    if (iterations <= FRESH_VISCOSITY) step.forgetUpwinding();
  }
}
