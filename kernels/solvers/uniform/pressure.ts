import type { Clock } from "./clock.ts";
import type { EndFace } from "./ends.ts";
import type { Problem } from "./problem.ts";
import type { Column } from "./state.ts";

/** Keeps a pivot from being 0. */
const TINY = 1e-200;
/** A load this small is rounding, not fluid. */
const ROUNDING = 1e-13;

/** Where every cell rests, p is fixed only up to a constant. It stays, unless fluid must go somewhere. */
function safeOffset(load: number, inverse: number, pressureSpan: number): number {
  const offset = load * inverse;
  // Rarely needed, but the engine would recompile the whole solve on first meeting them in a branch.
  const isFluid = Math.abs(load) > ROUNDING;
  const push = Math.sign(load) * pressureSpan;
  return Math.abs(offset) < 1e6 * pressureSpan ? offset : isFluid ? push : 0;
}

/**
 * A function that corrects p so that every cell gains what flows into it. With F = u f + m (g + Δp) the flux
 * through a face, m the mean mobility of its cells and a = k m, the correction x solves
 *
 *     φ_i g_i x_i + a_(i−1) (x_i − x_(i−1)) + a_i (x_i − x_(i+1)) = φ_i gain_i − k (F_(i−1) − F_i).
 *
 * Elimination carries each row's excess over its off-diagonals and never subtracts, so that a frozen
 * half, where g = 0 for thousands of rows, keeps its digits. Each row waits on the last one's division,
 * so it runs from both ends at once: `i` comes down and `j` goes up. The window has an even length.
 */
export function pressureSolver(
  problem: Problem,
  column: Column,
  clock: Clock,
  [top, bottom]: EndFace[],
): () => void {
  return () => {
    const { from, to, p, mobility, gain, g, offset, weight, porosity, carried } = column;
    const { pressureSpan, gravity } = problem;
    const { k } = clock;
    const middle = (from + to) >> 1;
    const halfK = 0.5 * k;
    // What the rows already eliminated pass on: their excess, and their load with the flow through the face.
    let upperExcess = k * top.conductance;
    let lowerExcess = k * bottom.conductance;
    let upperLoad = -k * top.inflow(p[from]);
    let lowerLoad = -k * bottom.inflow(p[to - 1]);
    for (let i = from, j = to - 1; i < middle; i++, j--) {
      const a = halfK * (mobility[i] + mobility[i + 1]);
      const flow = a * (gravity + (p[i + 1] - p[i])) + (carried ? k * carried[i] : 0);
      const pores = porosity ? porosity[i] : 1;
      const excess = pores * g[i] + upperExcess;
      const load = pores * gain[i] + (flow + upperLoad);
      const inverse = 1 / (excess + (a + TINY));
      const share = a * inverse;
      offset[i] = safeOffset(load, inverse, pressureSpan);
      weight[i] = share;
      upperExcess = share * excess;
      upperLoad = share * load - flow;
      if (j === middle) break;

      const b = halfK * (mobility[j] + mobility[j - 1]);
      const flowAbove = b * (gravity + (p[j] - p[j - 1])) + (carried ? k * carried[j - 1] : 0);
      const poresBelow = porosity ? porosity[j] : 1;
      const excessBelow = poresBelow * g[j] + lowerExcess;
      const loadBelow = poresBelow * gain[j] + (lowerLoad - flowAbove);
      const inverseBelow = 1 / (excessBelow + (b + TINY));
      const shareBelow = b * inverseBelow;
      offset[j] = safeOffset(loadBelow, inverseBelow, pressureSpan);
      weight[j] = shareBelow;
      lowerExcess = shareBelow * excessBelow;
      lowerLoad = shareBelow * loadBelow + flowAbove;
    }
    const lastPores = porosity?.[middle] ?? 1;
    const lastPivot = lastPores * g[middle] + upperExcess + lowerExcess + TINY;
    offset[middle] = safeOffset(
      lastPores * gain[middle] + (upperLoad + lowerLoad),
      1 / lastPivot,
      pressureSpan,
    );
    weight[middle] = 0;

    let upper = offset[middle];
    let lower = 0;
    for (let i = middle - 1, j = middle; i >= from; i--, j++) {
      upper = offset[i] + weight[i] * upper;
      p[i] += upper;
      gain[i] -= g[i] * upper;
      lower = offset[j] + weight[j] * lower;
      p[j] += lower;
      gain[j] -= g[j] * lower;
    }
  };
}
