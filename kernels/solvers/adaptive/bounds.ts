import { clamp } from "../../numbers.ts";
import type { Cells } from "./cells.ts";
import type { AdaptiveProblem } from "./problem.ts";

const ROUNDING = 1e-13;

/**
 * No second-order step keeps S within bounds by itself. What a cell holds beyond them, which is of the size
 * of the step's error, goes to the nearest cells with room, so that mass is kept. Returns the volume that was
 * `clipped` so, and the `overflow` that found no room, in a column that is full.
 */
export function keepWithinBounds(
  { bounds: [low, highest], segments, asked }: AdaptiveProblem,
  cells: Cells,
): { clipped: number; overflow: number } {
  const { count, faces, S, segment, minSaturation } = cells;
  let [spilt, clipped] = [0, 0];
  function pour(i: number, way: 1 | -1, most: number, waits = false): void {
    const { rock } = segments[segment[i]];
    const high = rock.trapping > 0 ? rock.fullAt(minSaturation[i]) : highest;
    if (spilt === 0 && S[i] >= low - ROUNDING && S[i] <= high + ROUNDING) return;
    // It goes back into the front that it came from. The other way it would drain all the dry rock ahead.
    if (waits && spilt === 0 && (S[i] - low) * ((S[i + way] ?? S[i]) - (S[i - way] ?? S[i])) > 0) return;
    const pores = rock.porosity * (faces[i + 1] - faces[i]);
    clipped += pores * Math.max(low - S[i], S[i] - high, 0);
    const filled = S[i] + spilt / pores;
    const kept = clamp(clamp(filled, S[i] - most, S[i] + most), low, high);
    spilt = kept === filled ? 0 : spilt + (S[i] - kept) * pores;
    S[i] = kept;
  }
  // A thin cell that took it all would be jolted, and hold the next step back.
  for (let i = 0; i < count; i++) pour(i, 1, asked.tolerance, true);
  for (let i = count - 1; i >= 0; i--) pour(i, -1, asked.tolerance);
  for (let i = 0; i < count && spilt !== 0; i++) pour(i, 1, asked.tolerance);
  for (let i = count - 1; i >= 0 && spilt !== 0; i--) pour(i, -1, 1);
  return { clipped, overflow: spilt };
}
