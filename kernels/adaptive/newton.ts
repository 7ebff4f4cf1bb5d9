import { clamp } from "../numbers.ts";
import { lineariseCells, repick } from "./branches.ts";
import { lineariseFaces } from "./fluxes.ts";
import { guessScanning } from "./scanning.ts";
import { towards, type Step } from "./step.ts";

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
/** Where every cell rests, p is fixed only up to a constant. This much give, of the conductance or of the width, pins it. */
const GIVE = { conductance: 1e-13, most: 1e-9, least: 1e-30 };
/** A step that loses more mass than this many times plain rounding is taken again, shorter. */
const MOST_IMBALANCE = 100;
/** How far a step may take S beyond its bounds, for `keepWithinBounds` to mend. */
const MOST_SPILL = 0.02;
/** The `excess` beyond which a step writes nonsense. */
const WILD = 100;

/**
 * Solves for the corrections to S and p, by elimination on 2 × 2 blocks. A cell's first row is its mass,
 * φ V + k [F] = 0. Its second is its law: p + τ V/(k · width) on its piece, or V = 0 at rest.
 */
function solve(step: Step): void {
  const { k, sweep, upperShare, flux, byUpper, byLower, conductance, pivots, pieceSlope, dS, dp } = step;
  const { count, faces, segment, p } = step.next;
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
    const gAbove = k * conductance[i];
    const gBelow = k * conductance[i + 1];

    const massAbove = porosity * vAbove - k * byUpper[i];
    const massBelow = porosity * vBelow + k * byLower[i + 1];
    const m11 = porosity * vHere + k * (byUpper[i + 1] - byLower[i]) - massAbove * a - gAbove * c;
    const m12 = -gAbove - gBelow - massAbove * b - gAbove * d;
    const r1 = -porosity * volume - k * (flux[i + 1] - flux[i]) - massAbove * x - gAbove * y;

    const give = Math.min(GIVE.conductance * (gAbove + gBelow), GIVE.most * width) + GIVE.least * width;
    let m21: number, m22: number, r2: number, lawBelow: number;
    if (pieceSlope[i] > 0) {
      const relaxation = tau / (k * width);
      m21 = relaxation * (vHere - vAbove * a) + pieceSlope[i];
      m22 = 1 - relaxation * vAbove * b;
      r2 = step.piecePressure[i] - p[i] - relaxation * (volume + vAbove * x);
      lawBelow = relaxation * vBelow;
    } else if (rock.law.memory > 0) {
      m21 = width;
      m22 = give;
      r2 = width * (step.reversal[i] - step.next.S[i]);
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

/**
 * A solve conserves mass only to the rounding in its corrections, which are vast where a curve is. This is
 * what it has lost, over what plain rounding would.
 */
function imbalance(step: Step): number {
  const { problem } = step;
  const { count, segment, faces } = step.next;
  let excess = -step.admitted();
  for (let i = 0; i < count; i++) excess += problem.segments[segment[i]].rock.porosity * step.gained(i);
  const stirred = problem.expands ? 1 : ROUNDING.ofColumn * (faces[count] - faces[0]);
  return Math.abs(excess) / (ROUNDING.rate * (step.t + ROUNDING.ofRun * problem.endTime + stirred));
}

/** Applies the corrections, and finds the largest that counts. */
function correct({ problem, next, dS, dp, weight }: Step): { largest: number; worst: number } {
  const { S, p, count } = next;
  let largest = 0;
  let worst = 0;
  for (let i = 0; i < count; i++) {
    const full = problem.traps ? problem.segments[next.segment[i]].rock.fullAt(next.driest[i]) : 1;
    const within = clamp(S[i] + dS[i], 0, full);
    const size =
      Math.abs(within - S[i]) * weight[i] + Math.max(Math.abs(S[i] + dS[i] - within) - MOST_SPILL, 0);
    S[i] += dS[i];
    p[i] += dp[i];
    if (size > largest || Number.isNaN(size)) {
      largest = size;
      worst = i;
    }
  }
  return { largest, worst };
}

/** Cuts each corrected S back to a guess from which Newton's method can go on. */
function restrain({ problem, next: { S, count, segment, driest }, dS, pieceAt }: Step): void {
  for (let i = 0; i < count; i++) {
    const { rock } = problem.segments[segment[i]];
    const from = S[i] - dS[i];
    S[i] = rock.law.memory > 0 ? pieceAt[i] : towards(from, S[i]);
    if (rock.trapped) S[i] = rock.upToKink(from, S[i], driest[i]);
  }
}

/** Improves on the extrapolation, where a cell is beside a corner of its curves. */
function guess(step: Step): void {
  const { problem, now, next, sweep } = step;
  for (let i = 0; i < next.count; i++) {
    const { rock } = problem.segments[next.segment[i]];
    if (rock.trapped && sweep[i] === 0 && sweep[i + 1] === 0)
      next.S[i] = rock.upToKink(now.S[i], next.S[i], next.driest[i]);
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

/** Newton's method, with the active set in the same loop. Every solve conserves mass, converged or not. */
export function iterate(step: Step): Outcome {
  if (step.problem.traps || step.next.words > 0) guess(step);
  for (let iterations = 1, rebalanced = 0; ; iterations++) {
    lineariseCells(step);
    lineariseFaces(step);
    solve(step);
    const { largest, worst } = correct(step);
    if (Number.isNaN(largest)) return { iterations, excess: Infinity, worst, wild: true };
    const misplaced = repick(step, iterations);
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
    if (iterations <= FRESH_VISCOSITY) step.viscosity.fill(0, 0, step.next.count + 1);
  }
}
