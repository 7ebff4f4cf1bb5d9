import { DRYING, FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import { readTangent, respond, responseAt } from "./history.ts";
import type { Cell } from "./mesh.ts";
import type { AdaptiveProblem } from "./problem.ts";
import { BRANCH_TOLERANCE, ROUNDED_INCREMENT, type Step } from "./step.ts";

// Within a step a cell has one falling curve p(S). It wets above its reversal and dries below, and rests on it where
// the curve jumps there, as under play or below an entry pressure. This file keeps the tangents of that curve.
//
// Under a law with memory the slopes differ a thousandfold, and iterates that leap a cliff would cycle. So after a
// solve the iterate goes along the curve only until it meets the solve's S or its p, whichever comes first.

/** The iterate has met p once it is this near, as a share of the way there. */
const NEAR_ENOUGH = 0.3;
const MOST_PROBES = 20;
/** In tolerances: an iterate that moves less, in S and in p, keeps its tangent. Asking a law is most of the work. */
const NEGLIGIBLE = 0.01;

/** Finds the tangents of a cell that has just been evaluated, and puts its pressure on that of its branch. */
export function lineariseLaw(cell: Cell): void {
  const { law } = cell.rock;
  if (law.memory === 0) {
    const { pWet, pDry, wetSlope, drySlope } = respond(cell, cell.memory);
    cell.wettingLine.set(cell.S, pWet, wetSlope);
    cell.dryingLine.set(cell.S, pDry, drySlope);
    if (!law.freezes && cell.branch === SCANNING) cell.branch = WETTING;
  } else if (cell.S !== cell.nextS) lineariseAfresh(cell);
  const { branch } = cell;
  const line = cell.line(branch);
  const moves = branch === WETTING || branch === DRYING;
  cell.branchSlope = moves ? line.slope : 0;
  cell.capillarySlope = Math.min(cell.imbibitionSlope, cell.drainageSlope, moves ? line.slope : Infinity);
  if (moves) cell.p = line.pressureAt(cell.S) + cell.dynamicPressure;
}

/** For a step's first iterate. After that, `followCurve` has left a tangent. */
function lineariseAfresh(cell: Cell): void {
  const { wettingLine, dryingLine } = cell;
  wettingLine.S = dryingLine.S = NaN;
  let side = cell.S > cell.reversal ? WETTING : cell.S < cell.reversal ? DRYING : SCANNING;
  if (side !== SCANNING) readTangent(responseAt(cell, cell.S), side, cell.line(side));
  // An idle cell rests if it can, or takes the steeper side. On the flatter one it would pin the pressure.
  else if (findCorner(cell)) side = wettingLine.slope > dryingLine.slope ? WETTING : DRYING;
  if (cell.branch !== FULL) cell.branch = side;
}

/** Takes the tangent at the reversal for each side that has none. Says whether it found the curve continuous there. */
export function findCorner(cell: Cell): boolean {
  const { wettingLine, dryingLine } = cell;
  if (!Number.isNaN(wettingLine.S + dryingLine.S)) return false;
  const response = responseAt(cell, cell.reversal);
  if (Number.isNaN(wettingLine.S)) readTangent(response, WETTING, wettingLine);
  if (Number.isNaN(dryingLine.S)) readTangent(response, DRYING, dryingLine);
  return response.scanningCapacity > 0;
}

/** The first iterate of a cell that idled beside its reversal is that it stays there. */
export function snapToReversal(cell: Cell, { backlash }: AdaptiveProblem): void {
  if (Math.abs(cell.S - cell.reversal) < (cell.branch === SCANNING ? backlash : BRANCH_TOLERANCE))
    cell.S = cell.reversal;
}

/** Moves a tangent along the curve, back towards `start`, until it has this pressure. Newton's method, bracketed. */
function meetPressure(cell: Cell, side: number, pressure: number, start: number, slack: number): void {
  const line = cell.line(side);
  const heading = Math.sign(line.S - start);
  for (let probe = 0, end = line.S; probe < MOST_PROBES; probe++) {
    const newton = line.S + (line.p - pressure) / line.slope;
    readTangent(
      responseAt(cell, (newton - start) * (newton - end) < 0 ? newton : (start + end) / 2),
      side,
      line,
    );
    if (Math.abs(line.p - pressure) <= slack) return;
    if (heading * (line.p - pressure) > 0) start = line.S;
    else end = line.S;
  }
}

/** Moves the cell's next iterate onto its curve, and returns how far in S the last solve left it from that. */
export function followCurve({ k, tolerance }: Step, cell: Cell): number {
  const { reversal, top, bottom, wettingLine, dryingLine } = cell;
  const pressure = cell.p - cell.dynamicPressure;
  // How far S would move if the cell's pressure changed by 1 and its neighbours' did not.
  const compliance =
    (k * (top.conductanceBelow + bottom.conductanceBelow)) / (cell.width + Math.abs(top.displacement));
  const isFull = cell.branch === FULL;
  const side = isFull ? (cell.full > reversal ? WETTING : DRYING) : cell.branch;
  if (side !== WETTING && wettingLine.S !== reversal) wettingLine.S = NaN;
  if (side !== DRYING && dryingLine.S !== reversal) dryingLine.S = NaN;
  if (side === SCANNING) {
    // The cell came to rest by tangents from afar, and the true corner may move it.
    cell.nextS = reversal;
    findCorner(cell);
    const line = pressure < wettingLine.p ? wettingLine : dryingLine;
    const excess = Math.max(line === wettingLine ? line.p - pressure : pressure - line.p, 0);
    return excess * Math.min(1 / (line.slope + cell.tau / k), compliance);
  }

  const line = cell.line(side);
  const { S: start, p: startPressure } = line;
  const wanted = isFull ? cell.full : cell.nextS;
  const S = (cell.nextS = side * (wanted - reversal) > 0 ? reversal : wanted);
  const moved = Math.abs(cell.S - start);
  if (moved < ROUNDED_INCREMENT || moved * line.slope < NEGLIGIBLE * tolerance * cell.capillarySlope) {
    line.set(S, line.pressureAt(S), line.slope);
    return 0;
  }
  readTangent(responseAt(cell, S), side, line);
  const mismatch = pressure - line.pressureAt(cell.S);
  const absorbed = compliance * Math.abs(mismatch);
  const slack = NEAR_ENOUGH * Math.abs(pressure - startPressure);
  if (Math.sign(S - start) * mismatch <= (isFull ? 0 : slack))
    return isFull ? 0 : Math.min(Math.abs(mismatch) / (line.slope + cell.tau / k), absorbed);
  cell.branch = side;
  meetPressure(cell, side, pressure, start, slack);
  return Math.min(Math.abs(S - (cell.nextS = line.S)), absorbed);
}
