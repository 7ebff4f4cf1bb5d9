import { clamp } from "../numbers.ts";
import { DRYING, EMPTY, FULL, SCANNING, WETTING } from "../run/problem.ts";
import type { Clock } from "./clock.ts";
import type { Column } from "./column.ts";

// The active set: each cell is on one straight piece of its response. wgsl/branches.wgsl is the twin.

/** A branch is wrong only if it misstates the gain by more than this. */
export const NEGLIGIBLE_GAIN = 1e-13;
const PRESSURE_ROUNDING = 2e-15;

/** A cell gives up at most half of either fluid in a step. This keeps S, and the next base, in [0, 1]. */
function mostGain({ S, change }: Column, i: number, { carry }: Clock): number {
  return Math.max((1 - S[i]) / 2 - carry * change[i], 0);
}

function leastGain({ S, change }: Column, i: number, { carry }: Clock): number {
  return Math.min(-S[i] / 2 - carry * change[i], 0);
}

/** Sets `gain` and `g` from the cell's branch and pressure. */
export function placeOnBranch(column: Column, i: number, clock: Clock): void {
  const branch = column.branch[i];
  if (branch === FULL || branch === EMPTY) {
    column.p[i] = branch === FULL ? column.pWet[i] : column.pDry[i];
    column.g[i] = 0;
    column.gain[i] = branch === FULL ? mostGain(column, i, clock) : leastGain(column, i, clock);
    return;
  }
  const corner = branch === WETTING ? column.pWet[i] : branch === DRYING ? column.pDry[i] : column.p[i];
  const g = branch === WETTING ? column.gWet[i] : branch === DRYING ? column.gDry[i] : column.gScan[i];
  column.g[i] = g;
  column.gain[i] = column.gScan[i] * (column.pScan[i] - corner) + g * (corner - column.p[i]);
}

/** What `repick` found, as bits. 0 means that the step has converged. */
export const MOVED = 1;
const WAITING = 2;

/** Moves cell i one piece towards the branch that its pressure asks for. Longer jumps could cycle. */
function moveBranch(column: Column, i: number, clock: Clock, convexOnly: boolean): number {
  const { p, pWet, pScan, pDry, gWet, gScan, gDry, branch } = column;
  const most = mostGain(column, i, clock);
  const least = leastGain(column, i, clock);
  const corner = clamp(p[i], pWet[i], pDry[i]);
  const g = p[i] < corner ? gWet[i] : gDry[i];
  const lawful = gScan[i] * (pScan[i] - corner) + g * (corner - p[i]);
  const tolerance = NEGLIGIBLE_GAIN + PRESSURE_ROUNDING * Math.abs(corner) * Math.max(g, column.g[i]);
  if (Math.abs(clamp(lawful, least, most) - column.gain[i]) <= tolerance) return 0;

  const wanted = lawful > most ? FULL : lawful < least ? EMPTY : Math.sign(p[i] - corner);
  const direction = Math.sign(wanted - branch[i]);
  if (direction === 0) return 0;
  let next = branch[i] + direction;
  const drier = Math.max(next, branch[i]);
  if (convexOnly && (drier === WETTING || drier === DRYING)) return WAITING;
  // A piece that starts beyond the cell's bound is not part of its response.
  if (next === WETTING && gScan[i] * (pScan[i] - pWet[i]) >= most) next += direction;
  else if (next === DRYING && gScan[i] * (pScan[i] - pDry[i]) <= least) next += direction;
  branch[i] = next;
  // The next solve is exact from any pressure, and keeps more digits from a moderate one.
  p[i] = corner;
  placeOnBranch(column, i, clock);
  return MOVED;
}

/**
 * Re-picks every branch after a solve. The response bends both ways, so this iteration can cycle.
 * With `convexOnly`, cells wait at its concave corners, which leaves a problem on which it cannot.
 */
export function repick(column: Column, clock: Clock, convexOnly: boolean): number {
  const { S, p, pWet, pDry, gain, branch, change, from, to } = column;
  const { carry } = clock;
  let outcome = 0;
  for (let i = from; i < to; i++) {
    const side = branch[i];
    const fits = side === WETTING ? p[i] <= pWet[i] : side === DRYING ? p[i] >= pDry[i] : side === SCANNING && p[i] >= pWet[i] && p[i] <= pDry[i];
    const twiceMoved = 2 * (gain[i] + carry * change[i]);
    if (fits && twiceMoved <= 1 - S[i] && twiceMoved >= -S[i]) continue;
    outcome |= moveBranch(column, i, clock, convexOnly);
  }
  return outcome;
}

/**
 * Sets cells that sit on a main curve without moving to rest. Each pins the pressure, so that a half
 * about to freeze would otherwise be released only a few cells an iteration.
 */
export function releaseIdle(column: Column, clock: Clock): void {
  const { gain, branch, from, to } = column;
  for (let i = from; i < to; i++) {
    if (Math.abs(branch[i]) !== DRYING || Math.abs(gain[i]) > NEGLIGIBLE_GAIN) continue;
    branch[i] = SCANNING;
    placeOnBranch(column, i, clock);
  }
}
