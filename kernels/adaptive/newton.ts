import { clamp } from "../numbers.ts";
import { lineariseCells, repick } from "./branches.ts";
import { lineariseFaces } from "./fluxes.ts";
import { towards, type Step } from "./step.ts";

const MOST_ITERATIONS = 14;
/** A step that loses more mass than this many times plain rounding is taken again, shorter. */
const MOST_IMBALANCE = 100;
/** The `excess` beyond which a step writes nonsense. */
const WILD = 100;
/** A law with a past has many corners, so one iteration moves S no further than this. */
const LONGEST_LEAP = 0.05;

/**
 * Solves for the corrections to S and p, by elimination on 2 × 2 blocks. A cell's first row is its mass,
 * φ V + k [F] = 0. Its second is its law: p + τ V/(k · width) on its piece, or V = 0 at rest.
 */
function solve(step: Step): void {
  const { k, sweep, upperShare, flux, byUpper, byLower, conductance, pivots, pieceFall, dS, dp } = step;
  const { count, faces, stretch, p } = step.next;
  const { stretches, tau } = step.problem;
  // The cell above has the correction (x, y) − [[a, b], [c, d]] · (this cell's).
  let a = 0,
    b = 0,
    c = 0,
    d = 0,
    x = 0,
    y = 0;
  for (let i = 0; i < count; i++) {
    const width = faces[i + 1] - faces[i];
    const { porosity } = stretches[stretch[i]].rock;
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

    // Where every cell rests, p is fixed only up to a constant. A trace of give pins it.
    const give = Math.min(1e-13 * (gAbove + gBelow), 1e-9 * width) + 1e-30 * width;
    let m21: number, m22: number, r2: number, lawBelow: number;
    if (pieceFall[i] > 0) {
      const drag = tau / (k * width);
      m21 = drag * (vHere - vAbove * a) + pieceFall[i];
      m22 = 1 - drag * vAbove * b;
      r2 = step.piecePressure[i] - p[i] - drag * (volume + vAbove * x);
      lawBelow = drag * vBelow;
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
  const { count, stretch } = step.next;
  let excess = -step.admitted();
  for (let i = 0; i < count; i++) excess += problem.stretches[stretch[i]].rock.porosity * step.gained(i);
  return Math.abs(excess) / (1e-14 * (step.t + 1e-3 * problem.endTime));
}

/** A correction that took a cell round its curve's corner went on at the wrong slope. This is the worst such error. */
function pastCorner({ problem, next: { S, count, stretch }, dS }: Step): number {
  let worst = 0;
  for (let i = 0; i < count; i++) {
    const { corner, sharpness } = problem.stretches[stretch[i]].rock;
    const past = S[i] - corner;
    if (past * (past - dS[i]) < 0) worst = Math.max(worst, Math.abs(past) * sharpness);
  }
  return worst;
}

/** Applies the corrections, and finds the largest that counts. */
function correct({ next: { S, p, count }, dS, dp, weight }: Step): { largest: number; worst: number } {
  let largest = 0;
  let worst = 0;
  for (let i = 0; i < count; i++) {
    const size =
      Math.abs(clamp(S[i] + dS[i], 0, 1) - S[i]) * weight[i] +
      Math.max(Math.abs(S[i] + dS[i] - 0.5) - 0.52, 0);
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
function restrain({ problem, next: { S, count, stretch, driest }, dS, known }: Step): void {
  for (let i = 0; i < count; i++) {
    const { rock } = problem.stretches[stretch[i]];
    const from = S[i] - dS[i];
    const remembers = rock.law.memory > 0;
    const leap = remembers ? clamp(dS[i], -LONGEST_LEAP, LONGEST_LEAP) : dS[i];
    S[i] = towards(from, from + leap);
    if (rock.trapped) S[i] = rock.upToKink(from, S[i], driest[i]);
    // The slopes on the two sides of a turn can differ a thousandfold, and guesses that leap it would cycle.
    if (remembers && (from - known[i]) * (S[i] - known[i]) < 0) S[i] = known[i];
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
  const { S, count, stretch } = step.next;
  const { tolerance, now } = step;
  if (step.problem.traps)
    for (let i = 0; i < count; i++)
      if (step.sweep[i] === 0 && step.sweep[i + 1] === 0)
        S[i] = step.problem.stretches[stretch[i]].rock.upToKink(
          now.S[i],
          S[i],
          Math.min(now.driest[i], now.S[i]),
        );
  const cornered = step.problem.stretches.some(({ rock }) => rock.corner > 0);
  for (let iterations = 1, rebalanced = 0; ; iterations++) {
    lineariseCells(step, iterations);
    lineariseFaces(step);
    solve(step);
    const { largest, worst } = correct(step);
    if (Number.isNaN(largest)) return { iterations, excess: Infinity, worst, wild: true };
    const misplaced = repick(step, iterations % 3 === 1, iterations > 4);
    const excess = Math.max(
      Math.max(largest, cornered ? pastCorner(step) : 0) / (0.3 * tolerance),
      misplaced / (0.03 * tolerance),
    );
    const lost = excess <= 1 || iterations === MOST_ITERATIONS ? imbalance(step) : 0;
    const settled = excess <= 1 && (lost < 1 || ++rebalanced > 3);
    if (settled || iterations === MOST_ITERATIONS)
      return {
        iterations,
        excess: Math.max(excess, lost / MOST_IMBALANCE),
        worst,
        wild: excess > WILD || lost > MOST_IMBALANCE,
      };
    restrain(step);
  }
}
