import { InputError } from "../errors.ts";
import { rocksOf, type Model } from "../model/model.ts";
import { clamp } from "../numbers.ts";
import { longestMemory } from "../physics/hysteresis/law.ts";
import { LIMITS } from "../scenario/limits.ts";
import { show, showCount } from "../text.ts";
import type { Mesh } from "./grid.ts";

// The square cells of a plane.

/** Left to the lab, a plane has as many cells as resolve its fronts, within these. */
const CELLS = { least: 2000, most: 16_000 };
/** What the CPU kernel keeps of a cell, beside its law's memory. */
const BYTES = 330;

/** Of the picture of a plane that the page is sent. */
export const MOST_PIXELS = 160_000;

export function bytesFor(model: Model, cells: number): number {
  return cells * (BYTES + 8 * longestMemory(rocksOf(model)));
}

/** A side that fits the width, and as nearly as may be the length, and is about as small as a front is wide. */
export function chooseSide(width: number, halfLength: number, frontWidth: number): number {
  const sideFor = (cells: number): number => Math.sqrt((2 * halfLength * width) / cells);
  const side = Math.min(clamp(frontWidth, sideFor(CELLS.most), sideFor(CELLS.least)), halfLength / 8);
  const fewest = Math.max(Math.round(width / side), 4);
  const misfit = (columns: number): number => Math.abs(Math.sin((Math.PI * halfLength * columns) / width));
  let best = fewest;
  for (let columns = fewest; columns <= 1.2 * fewest && columns < fewest + 100; columns++)
    if (misfit(columns) < misfit(best) - 1e-9) best = columns;
  return width / best;
}

/** How many cells lie across the width: 1 in a column. */
export function columnsOf(model: Model, { cells, dx }: Mesh): number {
  if (!model.plane) return 1;
  const columns = Math.round(model.plane.width / dx);
  if (columns < 1) throw new InputError("plane.width", `is less than a cell, whose side is ${show(dx)}`);
  if (!(cells * columns <= LIMITS.planeCells))
    throw new InputError(
      "column.dx",
      `gives ${showCount(cells)} × ${showCount(columns)} = ${showCount(cells * columns)} cells, which would need ` +
        `${show(bytesFor(model, cells * columns) / 1e9, 2)} GB of memory, more than the limit of ` +
        `${showCount(LIMITS.planeCells)} cells; raise dx, or make the plane smaller`,
    );
  return columns;
}
