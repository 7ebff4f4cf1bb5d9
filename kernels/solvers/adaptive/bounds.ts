import { clamp } from "../../numbers.ts";
import type { Cell } from "./mesh.ts";
import type { AdaptiveProblem } from "./problem.ts";

/** S within this of a bound is on it. */
export const ROUNDED_SATURATION = 1e-13;

/**
 * No second-order step keeps S within bounds by itself. What a cell holds beyond them, which is of the size
 * of the step's error, goes to the nearest cells with room, so that mass is kept. Returns the volume that was
 * `clipped` so, and the `overflow` that found no room, in a column that is full.
 */
export function keepWithinBounds(
  { bounds: [low, highest], asked }: AdaptiveProblem,
  cells: Cell[],
): { clipped: number; overflow: number } {
  const upperBound = ({ rock, minSaturation }: Cell): number =>
    rock.trapping > 0 ? rock.maxSaturation(minSaturation) : highest;
  const isWithin = (cell: Cell): boolean =>
    cell.S >= low - ROUNDED_SATURATION && cell.S <= upperBound(cell) + ROUNDED_SATURATION;
  let [spilt, clipped] = [0, 0];
  if (cells.every(isWithin)) return { clipped, overflow: 0 };

  function pour(cell: Cell, most: number): void {
    if (spilt === 0 && isWithin(cell)) return;
    const { S } = cell;
    const pores = cell.rock.porosity * cell.width;
    clipped += pores * Math.max(low - S, S - upperBound(cell), 0);
    const filled = S + spilt / pores;
    cell.S = clamp(clamp(filled, S - most, S + most), low, upperBound(cell));
    spilt = cell.S === filled ? 0 : spilt + (S - cell.S) * pores;
  }
  // A thin cell that took it all would be jolted, and hold the next step back.
  cells.forEach((cell, i) => {
    // It goes back into the front that it came from. The other way it would drain all the dry rock ahead.
    const belongsAbove = (cell.S - low) * ((cells[i + 1] ?? cell).S - cells[Math.max(i - 1, 0)].S) > 0;
    if (spilt !== 0 || !belongsAbove) pour(cell, asked.tolerance);
  });
  const upwards = cells.toReversed();
  for (const cell of upwards) pour(cell, asked.tolerance);
  for (const cell of cells) pour(cell, asked.tolerance);
  for (const cell of upwards) pour(cell, 1);
  return { clipped, overflow: spilt };
}
