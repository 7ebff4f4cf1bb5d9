// How a plane lies on the device. By default a binding holds 128 MiB, which is eight words for each of 4,000,000
// cells, and a shader has eight bindings: the rocks, the board, three of fields, the laws' memory, and two of multigrid.

import { show } from "../../../text.ts";
import type { Work } from "../../solver.ts";
import { GpuError } from "../adapter.ts";
import { LANES, numbering } from "../layout.ts";

export const FIELDS_IN_BINDING = 8;

/** The fields of `state`, `history` and `scratch`. `CARRIED` is the last of `history`, and has three pairs of them. */
export const CELL = {
  ...{
    SATURATION: 0,
    MIN_SATURATION: 1,
    CHANGE: 2,
    SECOND_DIFFERENCE: 3,
    PRESSURE: 4,
    BRANCH: 5,
    ROCK: 6,
    UPWINDING: 7,
  },
  ...{ LAST_PRESSURE: 8, LAST_PSI: 9, CARRIED: 10 },
  ...{
    PSI: 16,
    EXTRAPOLATED: 17,
    INCREMENT: 18,
    CELL_CAPACITY: 19,
    LOWEST: 20,
    HIGHEST: 21,
    FLUX_DOWN: 22,
    FLUX_ACROSS: 23,
  },
} as const;

/** The fields of `system`. */
export const PAIR = numbering("FACES", "RESIDUAL", "CORRECTION");
/** The black cells' vectors. `IMAGE` has two copies. So has `REDUCED`, whose second alone goes on to the coarser levels. */
export const VECTOR = { DIRECTION: 0, SOLUTION: 1, IMAGE: 2, REDUCED: 5 } as const;
/** See wgsl/plane/sequence.wgsl. */
export const STAGES = numbering(
  "LINEARISE",
  "BALANCE",
  "DOWN",
  "BOTTOM",
  "UP",
  "CORRECT",
  "COMMIT",
  "DECIDE",
);

/** Each workgroup adds up all the others' sums, so there must not be too many. */
export const MOST_GROUPS = 1024;
/** Levels of up to this many cells share one workgroup, and so one dispatch. */
const SMALL_LEVEL = 1500;

/**
 * Words of a cell that are read or written, each counted once in a dispatch, in one rock without trapping or memory.
 * A step has `linearise`, `commit` and a quarter of `measureFlow`. A solve has `balance`, its first way down, and
 * `correct`, and its first cycle has three vectors less to read. A cycle has the finest level up and down, and the coarser ones, which have a third as many cells.
 */
const WORDS_MOVED = { step: 18 + 6 + 6 / 4, solve: 15 + 8 + 18 - 3, cycle: 6.5 + 13.5 + 15 / 3 };

export function bytesMoved(cells: number, { steps, solves, cycles = 0 }: Work): number {
  return 4 * cells * (WORDS_MOVED.step * steps + WORDS_MOVED.solve * solves + WORDS_MOVED.cycle * cycles);
}

/** The levels of multigrid, down to one cell, and where they lie within a field of `system`. */
export class Hierarchy {
  readonly levels: { cells: number; start: number; end: number }[] = [];
  /** The first level that is small, but never the finest. */
  readonly firstSmall: number;
  readonly records: number;

  constructor(rows: number, columns: number) {
    let used = 0;
    for (let size = 1; (this.levels.at(-1)?.cells ?? 2) > 1; size *= 2) {
      const [down, across] = [Math.ceil(rows / size), Math.ceil(columns / size)];
      // A neighbour's neighbour may be read, so the border is two rows deep.
      const start = used + 2 * (across + 1) + 2;
      used += 2 * Math.ceil(((down + 4) * (across + 1)) / 2) + 4;
      this.levels.push({ cells: down * across, start, end: used });
    }
    this.records = used;
    this.firstSmall = Math.max(
      this.levels.findIndex(({ cells }) => cells <= SMALL_LEVEL),
      1,
    );
  }

  /** The dispatches of a cycle: two for each large level, and one for the rest. */
  get cycle(): number {
    return 2 * this.firstSmall + 1;
  }

  /** The words in each binding of a plane whose laws remember this many, from `state` on. */
  wordsFor(memory: number): number[] {
    const [{ cells, end }] = this.levels;
    const fields = Array<number>(3).fill(FIELDS_IN_BINDING * cells);
    const [system, vectors] = [
      2 * Object.keys(PAIR).length * this.records,
      2 * this.records + VECTOR.REDUCED * end,
    ];
    return [...fields, Math.max(memory * cells, 1), system, vectors];
  }

  /** Hardware wants a lane for each block of four cells. A software adapter pays for each lane, and wants few. */
  groupsFor(software: boolean): number {
    return Math.min(Math.ceil(this.levels[0].cells / (4 * LANES)), software ? 4 : MOST_GROUPS);
  }
}

/** Throws `GpuError` if a binding would pass the device's limit. */
export function refuseExcess(
  { device }: { device: GPUDevice },
  rows: number,
  columns: number,
  memory: number,
): void {
  const largest = 4 * Math.max(...new Hierarchy(rows, columns).wordsFor(memory));
  const allowed = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize);
  if (largest > allowed)
    throw new GpuError(
      `the plane needs a buffer of ${show(largest / 1e6)} MB, and the GPU allows ${show(allowed / 1e6)}`,
    );
}
