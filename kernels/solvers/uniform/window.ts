import type { Column } from "./state.ts";

// Ahead of the waves the column is uniform, and passes the flux that its end prescribes. So only a window
// around x = 0 is solved, with that flux at its edges. A frozen half never joins it, however long it is.

const FIRST_HALF_WIDTH = 16;
/**
 * An edge cell that gains more than this in a step has been reached by a wave. It is below the active
 * set's tolerance, so that what the edge reflects never changes a branch and costs a second solve.
 */
const STIRRING = 1e-11;

export function openWindow(column: Column): void {
  const middle = column.S.length / 2;
  column.from = Math.max(middle - FIRST_HALF_WIDTH, 0);
  column.to = Math.min(middle + FIRST_HALF_WIDTH, column.S.length);
}

/** Gives the cells beyond each edge, as far as `from` and `to`, the pressure at that edge. */
export function extendPressure(column: Column, p: Float64Array, from: number, to: number): void {
  p.fill(p[column.from], from, column.from);
  p.fill(p[column.to - 1], column.to, to);
}

/**
 * Widens the window where a wave has reached its edge. The step must then be solved again, so each
 * widening after the first few in a step goes twice as far.
 */
export function widenWindow(column: Column, widenings: number): boolean {
  const { gain, branch, from, to } = column;
  const margin = (FIRST_HALF_WIDTH + 2 * ((to - from) >> 6)) * 2 ** Math.max(widenings - 1, 0);
  const newFrom = Math.abs(gain[from]) > STIRRING ? Math.max(from - margin, 0) : from;
  const newTo = Math.abs(gain[to - 1]) > STIRRING ? Math.min(to + margin, gain.length) : to;
  if (newFrom === from && newTo === to) return false;
  extendPressure(column, column.p, newFrom, newTo);
  branch.fill(branch[from], newFrom, from);
  branch.fill(branch[to - 1], to, newTo);
  column.from = newFrom;
  column.to = newTo;
  return true;
}
