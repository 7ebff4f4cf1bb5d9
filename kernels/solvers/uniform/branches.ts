import { DRAINAGE, FLUX, IMBIBITION, INTERVALS, ROW } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import {
  blankResponse,
  blankTangents,
  DRYING,
  EMPTY,
  FULL,
  SCANNING,
  WETTING,
} from "../../physics/hysteresis/law.ts";
import { maxSaturationAfter } from "../../physics/trapping.ts";
import { MOVED, SCHEME, WAITING } from "../solver.ts";
import type { Clock } from "./clock.ts";
import type { MeshLayer } from "./problem.ts";
import { extrapolate, type Column } from "./state.ts";

/** A branch is wrong only if it misstates the gain by more than this. */
const NEGLIGIBLE_GAIN = 1e-10;
const PRESSURE_ROUNDING = 2e-15;
/** A gain past the cell's bound is not negligible, because step upon step it would take S out of [0, 1]. */
const BOUND_ROUNDING = 1e-14;

export interface Branches {
  linearise(from: number, to: number): void;
  repick(from: number, to: number, convexOnly: boolean): number;
  releaseIdle(from: number, to: number): void;
}

/**
 * The active set of one layer: keeps each cell on one straight piece of its response. wgsl/column/branches.wgsl is
 * the twin. It is a closure, so that in a single run the engine can compile the arrays' addresses into the loops.
 * Each function takes its arrays as locals, which keeps them in registers when there are many runs.
 */
export function activeSet(
  { rock, from: first, to: end }: MeshLayer,
  tau: number,
  column: Column,
  clock: Clock,
): Branches {
  const { minSaturation } = column;
  const { trapped, law } = rock;
  const traps = rock.trapping > 0;
  const { respond, memory: words } = law;
  const memory = new Float64Array(words * (end - first));
  for (let i = first; law.start && i < end; i++)
    law.start(rock, { S: column.S[i], p: column.p[i] }, column.branch[i], memory, words * (i - first));
  /** The response of the last cell that was linearised. */
  const latest = blankResponse();

  /**
   * Takes h and the curves' tangents at the extrapolated S, asks the law for the cell's response,
   * and stores the piece of it that the cell is on.
   */
  function linearise(from: number, to: number): void {
    const { S, p, change, bend, mobility, branch, gain, g, pLow, pHigh } = column;
    const { ratio, curving, carry, k } = clock;
    const { table } = rock;
    const relaxation = tau / k;
    // These never leave the loop, so the compiler keeps their fields in registers and allocates nothing.
    const tangents = blankTangents();
    const response = blankResponse();
    tangents.relaxation = relaxation;
    for (let i = from; i < to; i++) {
      const base = S[i] + carry * change[i];
      let extrapolated = S[i] + ratio * change[i] + curving * bend[i];
      if (!(extrapolated > 0.5 * S[i])) extrapolated = Math.max(0.5 * S[i], 0);
      else if (extrapolated > 1) extrapolated = 1;
      const interval = Math.min((extrapolated * INTERVALS) | 0, INTERVALS - 1);
      const row = ROW * interval;
      const atBase = base * INTERVALS - interval;
      const imbibitionRise = table[row + IMBIBITION + 1];
      const drainageRise = table[row + DRAINAGE + 1];
      const imbibition = table[row + IMBIBITION] + atBase * imbibitionRise;
      const drainage = table[row + DRAINAGE] + atBase * drainageRise;
      mobility[i] = table[row + FLUX] + (extrapolated * INTERVALS - interval) * table[row + FLUX + 1];

      tangents.saturation = S[i];
      tangents.base = base;
      tangents.extrapolated = extrapolated;
      tangents.imbibition = imbibition;
      tangents.drainage = drainage > imbibition ? drainage : imbibition;
      tangents.imbibitionSlope = -INTERVALS * imbibitionRise;
      tangents.drainageSlope = -INTERVALS * drainageRise;
      respond(rock, tangents, response, memory, words * (i - first));

      const { pWet, pScan, pDry, scanningCapacity } = response;
      const side = branch[i];
      const wetStiffness = response.wetSlope + relaxation;
      const dryStiffness = response.drySlope + relaxation;
      if (side === WETTING) {
        const gWet = 1 / wetStiffness;
        g[i] = gWet;
        gain[i] = scanningCapacity * (pScan - pWet) + gWet * (pWet - p[i]);
        pLow[i] = -Infinity;
        pHigh[i] = pWet + NEGLIGIBLE_GAIN * wetStiffness;
      } else if (side === DRYING) {
        const gDry = 1 / dryStiffness;
        g[i] = gDry;
        gain[i] = scanningCapacity * (pScan - pDry) + gDry * (pDry - p[i]);
        pLow[i] = pDry - NEGLIGIBLE_GAIN * dryStiffness;
        pHigh[i] = Infinity;
      } else if (side === SCANNING) {
        g[i] = scanningCapacity;
        gain[i] = scanningCapacity * (pScan - p[i]);
        pLow[i] = pWet - NEGLIGIBLE_GAIN * wetStiffness;
        pHigh[i] = pDry + NEGLIGIBLE_GAIN * dryStiffness;
      } else {
        g[i] = 0;
        gain[i] = bound(i, side);
        p[i] = side === FULL ? pWet : pDry;
        pLow[i] = Infinity;
      }
    }
    if (traps) trap(from, to);
    latest.pWet = response.pWet;
    latest.pScan = response.pScan;
    latest.pDry = response.pDry;
    latest.wetSlope = response.wetSlope;
    latest.scanningCapacity = response.scanningCapacity;
    latest.drySlope = response.drySlope;
  }

  /** Where the rock traps, h depends on how dry each cell has been. */
  function trap(from: number, to: number): void {
    const { S, mobility } = column;
    for (let i = from; minSaturation && i < to; i++) {
      minSaturation[i] = Math.max(Math.min(minSaturation[i], S[i]), 0);
      if (trapped) mobility[i] = trapped.h(extrapolate(column, clock, i), minSaturation[i]);
    }
  }

  /**
   * Re-picks every branch after a solve. The response bends both ways, so this iteration can cycle.
   * With `convexOnly`, cells wait at its concave corners, which leaves a problem on which it cannot.
   */
  function repick(from: number, to: number, convexOnly: boolean): number {
    let outcome = 0;
    for (let i = nextInDoubt(from, to); i < to; i = nextInDoubt(i + 1, to)) outcome |= move(i, convexOnly);
    return outcome;
  }

  /** The first cell that may be on the wrong piece. The loop makes no call, so its arrays stay in registers. */
  function nextInDoubt(from: number, to: number): number {
    const { S, p, change, gain, pLow, pHigh } = column;
    const { carry } = clock;
    for (let i = from; i < to; i++) {
      const doubled = S[i] + 2 * (gain[i] + carry * change[i]);
      if (!(doubled >= 0 && doubled <= (traps ? wettest(i) : 1) && p[i] >= pLow[i] && p[i] <= pHigh[i]))
        return i;
    }
    return to;
  }

  /**
   * Sets cells that sit on a main curve without moving to rest. Each pins the pressure, so that a half
   * about to freeze would otherwise be released only a few cells an iteration.
   */
  function releaseIdle(from: number, to: number): void {
    const { branch, gain } = column;
    for (let i = from; i < to; i++) {
      if (Math.abs(branch[i]) !== DRYING || Math.abs(gain[i]) > NEGLIGIBLE_GAIN) continue;
      branch[i] = SCANNING;
      linearise(i, i + 1);
    }
  }

  /** The S at which a cell has no free non-wetting fluid left. */
  function wettest(i: number): number {
    const slack = trapped ? SCHEME.TRAPPING_SLACK : 0;
    return minSaturation && traps
      ? Math.min(maxSaturationAfter(rock.trapping, minSaturation[i]) + slack, 1)
      : 1;
  }

  /** A cell gives up at most half of either free fluid in a step. This keeps S, and the next base, in [0, 1]. */
  function bound(i: number, side: number): number {
    const { S, change } = column;
    const carried = clock.carry * change[i];
    return side === FULL ? Math.max((wettest(i) - S[i]) / 2 - carried, 0) : Math.min(-S[i] / 2 - carried, 0);
  }

  /** Moves cell i one piece towards the branch that its pressure asks for. */
  function move(i: number, convexOnly: boolean): number {
    const { p, branch, gain, g } = column;
    const pressure = p[i];
    const solvedGain = gain[i];
    linearise(i, i + 1);
    p[i] = pressure;
    gain[i] = solvedGain;

    const { pWet, pScan, pDry, scanningCapacity, wetSlope, drySlope } = latest;
    const most = bound(i, FULL);
    const least = bound(i, EMPTY);
    const corner = clamp(pressure, pWet, pDry);
    const gBeyond = 1 / ((pressure < corner ? wetSlope : drySlope) + tau / clock.k);
    const lawful = scanningCapacity * (pScan - corner) + gBeyond * (corner - pressure);
    const tolerance = NEGLIGIBLE_GAIN + PRESSURE_ROUNDING * Math.abs(corner) * Math.max(gBeyond, g[i]);
    const wanted = lawful > most ? FULL : lawful < least ? EMPTY : Math.sign(pressure - corner);
    const direction = Math.sign(wanted - branch[i]);
    const bounded = solvedGain <= most + BOUND_ROUNDING && solvedGain >= least - BOUND_ROUNDING;
    if (direction === 0 || (bounded && Math.abs(clamp(lawful, least, most) - solvedGain) <= tolerance)) {
      // Two pieces of one straight line need no new solve. Left on the wrong one, the cell is in doubt every step.
      if (pWet === pDry && wetSlope === drySlope && Math.abs(wanted) === DRYING && g[i] > 0)
        branch[i] = wanted;
      return 0;
    }

    let next = branch[i] + direction;
    if (convexOnly && Math.abs(Math.max(next, branch[i])) === DRYING) return WAITING;
    // A piece that starts beyond the cell's bound is not part of its response.
    if (next === WETTING && scanningCapacity * (pScan - pWet) >= most) next += direction;
    else if (next === DRYING && scanningCapacity * (pScan - pDry) <= least) next += direction;
    branch[i] = next;
    // The next solve is exact from any pressure, and keeps more digits from a moderate one.
    p[i] = corner;
    linearise(i, i + 1);
    return MOVED;
  }

  return { linearise, repick, releaseIdle };
}
