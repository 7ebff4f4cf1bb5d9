import type { Problem } from "../run/problem.ts";
import { NEGLIGIBLE_GAIN } from "./branches.ts";
import type { Clock } from "./clock.ts";
import type { Column } from "./column.ts";

/**
 * Corrects p so that every cell gains what flows into it. With F = m (1 + Δp) the flux through a face,
 * m the mean mobility of its cells and a = k m, the correction x solves
 *
 *     g_i x_i + a_(i−1) (x_i − x_(i−1)) + a_i (x_i − x_(i+1)) = gain_i − k (F_(i−1) − F_i).
 *
 * Elimination carries each row's excess over its off-diagonals and never subtracts, so that a frozen
 * half, where g = 0 for thousands of rows, keeps its digits.
 */
export function solvePressure(column: Column, problem: Problem, { k }: Clock): void {
  const { p, mobility, gain, g, offset, weight, from, to } = column;
  const { pressureSpan, outflow } = problem;
  const singular = 1e6 * pressureSpan;
  let fluxAbove = problem.inflow;
  let excess = 0;
  let load = 0;
  let share = 0;
  for (let i = from; i < to; i++) {
    let m = 0;
    let flux = outflow;
    if (i + 1 < to) {
      m = 0.5 * (mobility[i] + mobility[i + 1]);
      flux = m * (1 + (p[i + 1] - p[i]));
    }
    const a = k * m;
    excess = g[i] + share * excess;
    load = gain[i] - k * (fluxAbove - flux) + share * load;
    const inverse = 1 / (excess + a + 1e-200);
    let shift = load * inverse;
    // Where every cell rests, p is fixed only up to a constant. It stays, unless fluid must go somewhere.
    if (!(Math.abs(shift) < singular)) shift = Math.abs(load) > NEGLIGIBLE_GAIN ? Math.sign(load) * pressureSpan : 0;
    share = a * inverse;
    offset[i] = shift;
    weight[i] = share;
    fluxAbove = flux;
  }

  let correction = 0;
  for (let i = to - 1; i >= from; i--) {
    correction = offset[i] + weight[i] * correction;
    p[i] += correction;
    gain[i] -= g[i] * correction;
  }
}
