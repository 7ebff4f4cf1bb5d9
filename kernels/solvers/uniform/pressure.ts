import type { BoundaryFace } from "../../discretisation/boundaryFace.ts";
import { limitedFraction } from "../../discretisation/faceFlux.ts";
import type { CellWindow } from "../../discretisation/window.ts";
import type { Drive } from "../../physics/drive.ts";
import type { Column } from "./column.ts";
import type { Problem } from "./problem.ts";

/** Keeps a pivot from being 0. */
const TINY = 1e-200;
/** A right-hand side this small is rounding, not fluid. */
const ROUNDING = 1e-13;

/** Where every cell rests, the system is singular. p then stays, unless fluid must go somewhere. */
function safeOffset(load: number, inverse: number, pressureSpan: number): number {
  const offset = load * inverse;
  // Rarely needed, but the engine would recompile the whole solve on first meeting them in a branch.
  const isFluid = Math.abs(load) > ROUNDING;
  const push = Math.sign(load) * pressureSpan;
  return Math.abs(offset) < 1e6 * pressureSpan ? offset : isFluid ? push : 0;
}

/** u f at the face between two cells. */
const advected = (total: number, above: number, below: number): number =>
  total * limitedFraction((above + below) / 2, total > 0 ? above : below);

/**
 * The mass balance of a column's cells (Mitra and van Duijn, eq. (1.3)), each on its present branch. A face passes
 * F = u f + m (g + Δp), with m the mean h of its cells. With a = k m and C the capacity, the correction x to p solves
 *
 *     φ_i C_i x_i + a_(i−1) (x_i − x_(i−1)) + a_i (x_i − x_(i+1)) = φ_i increment_i − k (F_(i−1) − F_i).
 *
 * The function that is returned corrects p and the increments by Thomas's algorithm, run from both ends at once so that
 * the two chains of divisions overlap. Each row carries its excess over its off-diagonals, so no pivot is formed by
 * subtraction, and a frozen half, where C = 0 for thousands of rows, keeps its digits. The window has an even length.
 */
export function pressureSolver(
  problem: Problem,
  column: Column,
): (window: CellWindow, k: number, drive: Drive, boundaries: BoundaryFace[]) => void {
  return ({ from, to }, k, { total, gravity }, [top, bottom]) => {
    const { p, mobility, increment, capacity, porosity, fraction, offset, weight } = column;
    const { pressureSpan } = problem;
    const middle = (from + to) >> 1;
    // What the rows already eliminated pass on: their excess, and their load with the flow through the face.
    let upperExcess = k * top.active.byP;
    let lowerExcess = k * bottom.active.byP;
    let upperLoad = -k * top.inflow(p[from] - top.reference);
    let lowerLoad = -k * bottom.inflow(p[to - 1] - bottom.reference);
    for (let i = from, j = to - 1; i < middle; i++, j--) {
      const a = 0.5 * k * (mobility[i] + mobility[i + 1]);
      const flow =
        a * (gravity + (p[i + 1] - p[i])) +
        (fraction ? k * advected(total, fraction[i], fraction[i + 1]) : 0);
      const pores = porosity ? porosity[i] : 1;
      const excess = pores * capacity[i] + upperExcess;
      const load = pores * increment[i] + (flow + upperLoad);
      const inverse = 1 / (excess + (a + TINY));
      const share = (weight[i] = a * inverse);
      offset[i] = safeOffset(load, inverse, pressureSpan);
      upperExcess = share * excess;
      upperLoad = share * load - flow;
      if (j === middle) break;

      const b = 0.5 * k * (mobility[j] + mobility[j - 1]);
      const flowAbove =
        b * (gravity + (p[j] - p[j - 1])) +
        (fraction ? k * advected(total, fraction[j - 1], fraction[j]) : 0);
      const poresBelow = porosity ? porosity[j] : 1;
      const excessBelow = poresBelow * capacity[j] + lowerExcess;
      const loadBelow = poresBelow * increment[j] + (lowerLoad - flowAbove);
      const inverseBelow = 1 / (excessBelow + (b + TINY));
      const shareBelow = (weight[j] = b * inverseBelow);
      offset[j] = safeOffset(loadBelow, inverseBelow, pressureSpan);
      lowerExcess = shareBelow * excessBelow;
      lowerLoad = shareBelow * loadBelow + flowAbove;
    }
    const pores = porosity ? porosity[middle] : 1;
    const pivot = pores * capacity[middle] + upperExcess + lowerExcess + TINY;
    offset[middle] = safeOffset(pores * increment[middle] + (upperLoad + lowerLoad), 1 / pivot, pressureSpan);
    weight[middle] = 0;

    for (let i = middle - 1, j = middle, upper = offset[middle], lower = 0; i >= from; i--, j++) {
      p[i] += upper = offset[i] + weight[i] * upper;
      increment[i] -= capacity[i] * upper;
      p[j] += lower = offset[j] + weight[j] * lower;
      increment[j] -= capacity[j] * lower;
    }
  };
}
