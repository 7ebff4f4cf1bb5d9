import { byRows, type Sliced } from "../../slices.ts";
import {
  BLACK,
  CAPACITY,
  CORRECTION,
  type Level,
  N_DOWN,
  N_RIGHT,
  pull,
  RECORD,
  RED,
  RESIDUAL,
  W_DOWN,
  W_RIGHT,
} from "./level.ts";

// A V-cycle with one red–black sweep each way. A sweep's second colour follows its first a row behind, so
// that a level passes through the cache once on the way down and once on the way up.

/** Builds a row of the coarser level from two of this one: G is summed, and conductances are half their sums. */
function join(level: Level, coarser: Level, row: number): void {
  const { cells, pitch } = level;
  const joined = coarser.cells;
  let i = level.start(2 * row);
  for (
    let j = coarser.start(row), end = j + RECORD * coarser.columns;
    j < end;
    j += RECORD, i += 2 * RECORD
  ) {
    const right = i + RECORD;
    const below = i + pitch;
    const corner = below + RECORD;
    joined[j + W_DOWN] = 0.5 * (cells[below + W_DOWN] + cells[corner + W_DOWN]);
    joined[j + N_DOWN] = 0.5 * (cells[below + N_DOWN] + cells[corner + N_DOWN]);
    joined[j + W_RIGHT] = 0.5 * (cells[right + W_RIGHT] + cells[corner + W_RIGHT]);
    joined[j + N_RIGHT] = 0.5 * (cells[right + N_RIGHT] + cells[corner + N_RIGHT]);
    joined[j + CAPACITY] =
      cells[i + CAPACITY] + cells[right + CAPACITY] + cells[below + CAPACITY] + cells[corner + CAPACITY];
  }
}

/** Inverts a row's blocks, and builds its part of the coarser level. A solve's first cycle does this on its way down. */
export function prepare(level: Level, row: number): void {
  const { coarser, columns } = level;
  for (let i = level.start(row), end = i + RECORD * columns; i < end; i += RECORD) level.invert(i);
  if (!coarser || row & 1) return;
  coarser.rows = (level.rows + 1) >> 1;
  join(level, coarser, row >> 1);
}

/** After the black cells are relaxed only the red ones have a residual, and it is what their neighbours pull. */
export function restrict(level: Level, coarser: Level, row: number): void {
  const { cells, pitch } = level;
  const joined = coarser.cells;
  const kept = row & 1;
  let j = coarser.start(row >> 1) + RESIDUAL;
  for (
    let i = level.first(row, RED), end = level.start(row + 1) - RECORD;
    i < end;
    i += 2 * RECORD, j += RECORD
  ) {
    joined[j] = (kept ? joined[j] : 0) + pull(cells, i, pitch);
    joined[j + 1] = (kept ? joined[j + 1] : 0) + pull(cells, i + 1, pitch);
  }
}

/** Gives a row's red cells the coarser level's correction, on top of `kept` times their own. */
export function prolong(level: Level, coarser: Level, row: number, kept: number): void {
  const { cells } = level;
  const joined = coarser.cells;
  let j = coarser.start(row >> 1) + CORRECTION;
  for (
    let i = level.first(row, RED), end = level.start(row + 1) - RECORD;
    i < end;
    i += 2 * RECORD, j += RECORD
  ) {
    cells[i + CORRECTION] = kept * cells[i + CORRECTION] + joined[j];
    cells[i + CORRECTION + 1] = kept * cells[i + CORRECTION + 1] + joined[j + 1];
  }
}

/** Finds a level's corrections from its residuals. */
export function* cycle(level: Level, first: boolean): Sliced {
  const { coarser, rows, columns } = level;
  if (!coarser || rows * columns === 1) {
    level.invert(level.start(0));
    return level.guess(0, RED);
  }
  yield* byRows(0, rows + 2, columns, (row) => {
    if (row < rows && first) prepare(level, row);
    if (row < rows) level.guess(row, RED);
    if (row >= 1 && row <= rows) level.relax(row - 1, BLACK, 1);
    if (row >= 2) restrict(level, coarser, row - 2);
  });
  yield* cycle(coarser, first);
  yield* byRows(0, rows + 2, columns, (row) => {
    if (row < rows) prolong(level, coarser, row, 1);
    if (row >= 1 && row <= rows) level.relax(row - 1, BLACK, 1);
    if (row >= 2) level.relax(row - 2, RED, 1);
  });
}
