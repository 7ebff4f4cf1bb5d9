import { clamp } from "../numbers.ts";
import {
  blankResponse,
  blankTangents,
  DRYING,
  EMPTY,
  FULL,
  SCANNING,
  WETTING,
} from "../physics/hysteresis/law.ts";
import { maxSaturationAfter } from "../physics/trapping.ts";
import { type ActiveSetIteration, MOVED, WAITING } from "./activeSetIteration.ts";
import { type EqualCells, SCHEME } from "./equalCells.ts";
import { CellProperties, type FusedKeeper, readTangents, type RockTable } from "./rockTable.ts";
import type { StepController } from "./stepControl.ts";

/** Rounding in p, relative to it, and in an increment. */
const PRESSURE_ROUNDING = 2e-15;
const BOUND_ROUNDING = 1e-14;

/** The branches of the equal cells of one rock. */
export interface ActiveSet {
  /** Evaluates these cells at their extrapolated S, asks their law, and stores the line of the branch that each is on. */
  linearise(from: number, to: number): void;
  /** Moves each cell whose extrapolated pressure has left its branch one branch that way, which often saves a solve. */
  predict(from: number, to: number): void;
  /** The first of these cells that a solve may have left on a wrong branch, or `to`. */
  nextInDoubt(from: number, to: number): number;
  /** Moves a cell one branch towards that which its pressure asks for, if that matters. */
  update(i: number): number;
  /** A cell that sits on a main curve without moving pins the pressure, and would let a half freeze only a few cells a solve. */
  isIdle(i: number): boolean;
  place(i: number, branch: number): void;
  /** Linearises one cell, and returns its properties. They last until the next. */
  propertiesOf(i: number): CellProperties;
}

/** Stores what the faces need of each cell that is linearised. */
export interface Keeper extends FusedKeeper {
  properties(i: number, cell: CellProperties): void;
}

/**
 * This is a closure, so that in a single run the engine can compile the arrays' addresses into the loops.
 */
export function activeSetOf(
  rock: RockTable,
  tau: number,
  cells: EqualCells,
  step: StepController,
  iteration: ActiveSetIteration,
  keep: Keeper,
): ActiveSet {
  const cell = new CellProperties(rock, tau);
  const { respond } = rock.law;
  const { slack, tolerance, direct } = iteration.rules;
  /** Of the last cell that was linearised. Its slopes include relaxation. */
  const latest = { ...blankResponse(), extrapolated: NaN };
  const fused = rock.isFusableFor(keep);
  const words = cells.memory.length / cells.S.length;
  const traps = rock.trapping > 0;

  function linearise(from: number, to: number): void {
    const {
      S,
      p,
      branch,
      minSaturation,
      memory,
      change,
      secondDifference,
      increment,
      capacity,
      pLow,
      pHigh,
    } = cells;
    const { ratio, historyWeight } = step;
    const curvature = 0.5 * SCHEME.CURVATURE_WEIGHT * ratio * (1 + ratio);
    const perK = 1 / step.k;
    // These never leave the loop, so the engine keeps their fields in registers.
    const tangents = blankTangents();
    const response = blankResponse();
    for (let i = from; i < to; i++) {
      // The extrapolation is no less than a step can leave, so that a draining cell is not cut off.
      const last = (tangents.saturation = S[i]);
      const base = last + historyWeight * change[i];
      const ahead = last + ratio * change[i] + curvature * secondDifference[i];
      const extrapolated = ahead > 0.5 * last ? (ahead < 1 ? ahead : 1) : Math.max(0.5 * last, 0);
      if (fused) rock.evaluateFused(extrapolated, base, tangents, i, keep);
      else {
        cell.S = extrapolated;
        if (minSaturation) cell.minSaturation = minSaturation[i];
        rock.evaluate(cell);
        keep.properties(i, cell);
        readTangents(cell, base, tangents);
      }
      const relaxation = (tangents.relaxation = (fused ? tau : cell.tau) * perK);
      respond(rock, tangents, response, memory, words * i);

      const { pWet, pScan, pDry, scanningCapacity } = response;
      const wetStiffness = response.wetSlope + relaxation;
      const dryStiffness = response.drySlope + relaxation;
      const side = branch[i];
      if (side === WETTING) {
        increment[i] = scanningCapacity * (pScan - pWet) + (capacity[i] = 1 / wetStiffness) * (pWet - p[i]);
        pLow[i] = -Infinity;
        pHigh[i] = pWet + slack * wetStiffness;
      } else if (side === DRYING) {
        increment[i] = scanningCapacity * (pScan - pDry) + (capacity[i] = 1 / dryStiffness) * (pDry - p[i]);
        pLow[i] = pDry - slack * dryStiffness;
        pHigh[i] = Infinity;
      } else if (side === SCANNING) {
        increment[i] = (capacity[i] = scanningCapacity) * (pScan - p[i]);
        pLow[i] = pWet - slack * wetStiffness;
        pHigh[i] = pDry + slack * dryStiffness;
      }
      if (i + 1 < to && side !== FULL && side !== EMPTY) continue;
      latest.pWet = pWet;
      latest.pScan = pScan;
      latest.pDry = pDry;
      latest.scanningCapacity = scanningCapacity;
      latest.wetSlope = wetStiffness;
      latest.drySlope = dryStiffness;
      latest.extrapolated = extrapolated;
      if (side === FULL || side === EMPTY) storeBound(i, side);
    }
  }

  function storeBound(i: number, branch: number): void {
    const { pWet, pScan, pDry, scanningCapacity, wetSlope, drySlope } = latest;
    const increment = (cells.increment[i] = bound(i, branch));
    const [wetted, dried] = [scanningCapacity * (pScan - pWet), scanningCapacity * (pScan - pDry)];
    // The pressure at which the law gives that increment.
    const edge =
      increment > wetted || (increment === wetted && branch === FULL)
        ? pWet - (increment - wetted) * wetSlope
        : increment <= dried
          ? pDry - (increment - dried) * drySlope
          : pScan - increment / scanningCapacity;
    cells.capacity[i] = 0;
    cells.pLow[i] = branch === FULL ? -Infinity : edge;
    cells.pHigh[i] = branch === FULL ? edge : Infinity;
    if (direct) cells.p[i] = branch === FULL ? pWet : pDry;
  }

  /** The increment on `FULL` or `EMPTY`. A cell gives up at most half of either free fluid in a step, which keeps S and the next base in [0, 1]. */
  function bound(i: number, branch: number): number {
    const increment =
      ((branch === FULL ? maxSaturation(i) : 0) - cells.S[i]) / 2 - step.historyWeight * cells.change[i];
    return branch === FULL ? Math.max(increment, 0) : Math.min(increment, 0);
  }

  function maxSaturation(i: number): number {
    const end = maxSaturationAfter(rock.trapping, cells.minSaturation?.[i] ?? 1);
    return Math.min(end + (rock.trapped ? SCHEME.TRAPPING_SLACK : 0), 1);
  }

  function predict(from: number, to: number): void {
    const { p, branch, pLow, pHigh } = cells;
    for (let i = from; rock.hysteretic && i < to; i++)
      if ((p[i] < pLow[i] || p[i] > pHigh[i]) && Math.abs(branch[i]) !== EMPTY)
        place(i, branch[i] + (p[i] < pLow[i] ? -1 : 1));
  }

  function nextInDoubt(from: number, to: number): number {
    const { S, p, change, increment, pLow, pHigh } = cells;
    const { historyWeight } = step;
    for (let i = from; i < to; i++) {
      const doubled = S[i] + 2 * (increment[i] + historyWeight * change[i]);
      if (!(p[i] >= pLow[i] && p[i] <= pHigh[i])) return i;
      if (!(doubled >= 0 && doubled <= (traps ? maxSaturation(i) : 1)) && cells.capacity[i] > 0) return i;
    }
    return to;
  }

  function place(i: number, branch: number): void {
    cells.branch[i] = branch;
    linearise(i, i + 1);
  }

  function update(i: number): number {
    const { p, increment, capacity, branch, pLow } = cells;
    const [pressure, solved] = [p[i], increment[i]];
    linearise(i, i + 1);
    p[i] = pressure;
    increment[i] = solved;
    const { pWet, pScan, pDry, scanningCapacity, wetSlope, drySlope } = latest;
    const [least, most] = [bound(i, EMPTY), bound(i, FULL)];
    const corner = clamp(pressure, pWet, pDry);
    const beyond = 1 / (pressure < corner ? wetSlope : drySlope);
    const lawful = scanningCapacity * (pScan - corner) + beyond * (corner - pressure);
    const wanted = lawful > most ? FULL : lawful < least ? EMPTY : Math.sign(pressure - corner);
    const direction = Math.sign(wanted - branch[i]);
    const error = Math.abs(clamp(lawful, least, most) - solved);
    const negligible =
      error <= tolerance + PRESSURE_ROUNDING * Math.abs(corner) * Math.max(beyond, capacity[i]);
    // An increment past a bound that is kept would, step upon step, take S out of [0, 1].
    if (
      direct &&
      (direction === 0 || (negligible && Math.abs(clamp(solved, least, most) - solved) <= BOUND_ROUNDING))
    ) {
      // Two branches of one straight line need no new solve. Left on the wrong one, the cell would be in doubt every step.
      if (pWet === pDry && wetSlope === drySlope && Math.abs(wanted) === DRYING && capacity[i] > 0)
        branch[i] = wanted;
      return 0;
    }
    if (!direct && (direction === 0 || negligible)) {
      // The cell changes its branch, but not to a bound or while nested: the step might never end.
      if (direction !== 0 && (iteration.nested || Math.abs(wanted) === EMPTY))
        [increment[i], pLow[i]] = [clamp(lawful, least, most), Infinity];
      else {
        place(i, wanted);
        // One that starts to move keeps the increment that balances its fluxes: a whole zone of residuals would ring.
        if (direction !== 0 && wanted !== SCANNING) increment[i] = clamp(solved, least, most);
      }
      return 0;
    }
    let next = branch[i] + direction;
    if (iteration.convexOnly && Math.abs(Math.max(next, branch[i])) === DRYING) return WAITING;
    // A branch that starts beyond the cell's bound is not part of its response.
    if (next === WETTING && scanningCapacity * (pScan - pWet) >= most) next += direction;
    else if (next === DRYING && scanningCapacity * (pScan - pDry) <= least) next += direction;
    if (direct) p[i] = corner;
    place(i, next);
    return MOVED;
  }

  function propertiesOf(i: number): CellProperties {
    linearise(i, i + 1);
    cell.S = latest.extrapolated;
    cell.minSaturation = cells.minSaturation?.[i] ?? 0;
    rock.evaluate(cell);
    return cell;
  }

  const isIdle = (i: number): boolean =>
    Math.abs(cells.branch[i]) === DRYING && Math.abs(cells.increment[i]) <= slack;
  return { linearise, predict, nextInDoubt, update, isIdle, place, propertiesOf };
}
