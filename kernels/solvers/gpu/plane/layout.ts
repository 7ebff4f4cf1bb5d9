import type { Work } from "../../solver.ts";
import { LANES, numbering } from "../layout.ts";

/** The fields of `state`. The host reads those before `ROCK`. A pair is the wetting phase's and then the other's. */
export const CELL = numbering(
  ...(["SATURATION", "PRESSURE", "BRANCH", "MIN_SATURATION", "CHANGE", "CARRIED", "OTHER_CARRIED"] as const),
  ...([
    "FLUX_DOWN",
    "FLUX_ACROSS",
    "ROCK",
    "PSI",
    "PRESSURE_CHANGE",
    "PSI_CHANGE",
    "SECOND_DIFFERENCE",
  ] as const),
  ...([
    "CARRIED_CHANGE",
    "OTHER_CHANGE",
    "UNSTORED",
    "OTHER_UNSTORED",
    "INCREMENT",
    "CELL_CAPACITY",
  ] as const),
  ...(["LOWEST", "HIGHEST", "WETTING_PHASE", "OTHER_PHASE", "SUCTION", "EXTRAPOLATED"] as const),
);

/** The fields of `system`, and then how many they are. After them come the vectors, of which `IMAGE` has two copies. */
export const PAIR = numbering("DOWN", "RIGHT", "CAPACITY", "RESIDUAL", "REDUCED", "CORRECTION", "PAIRS");
export const VECTOR = numbering("DIRECTION", "SOLUTION", "IMAGE");

/** Each workgroup of the finest level adds up all the others' sums, so there must not be too many. */
export const MOST_GROUPS = 1024;
/** Levels of up to this many cells share one workgroup, and so one dispatch. */
const SMALL_LEVEL = 1500;

/**
 * Words of a cell that are read or written, each counted once in a dispatch: by `linearise` and `commit` in a step, by
 * `balance`, `correct` and the way down that finds a solve converged, and by a cycle on all its levels.
 */
const WORDS_MOVED = { step: 21 + 23, solve: 20 + 24 + 13, cycle: 16 + 10 + 7 };

export function bytesMoved(cells: number, { steps, solves, cycles = 0 }: Work): number {
  return 4 * cells * (WORDS_MOVED.step * steps + WORDS_MOVED.solve * solves + WORDS_MOVED.cycle * cycles);
}

/** The levels of multigrid, down to one cell, and where they lie within a field of `system`. */
export class Hierarchy {
  readonly levels: { cells: number; start: number }[] = [];
  /** The first level that is small, but never the finest. */
  readonly firstSmall: number;
  readonly records: number;

  constructor(rows: number, columns: number) {
    let used = 0;
    for (let size = 1; (this.levels.at(-1)?.cells ?? 2) > 1; size *= 2) {
      const [down, across] = [Math.ceil(rows / size), Math.ceil(columns / size)];
      // A neighbour's neighbour may be read, so the border is two rows deep.
      this.levels.push({ cells: down * across, start: used + 2 * (across + 1) + 2 });
      used += (down + 4) * (across + 1) + 4;
    }
    this.records = used + (used % 2);
    this.firstSmall = Math.max(
      this.levels.findIndex(({ cells }) => cells <= SMALL_LEVEL),
      1,
    );
  }

  /** The words of `system`: its fields of pairs, and four vectors of half their length. */
  get words(): number {
    return 2 * this.records * (PAIR.PAIRS + 2);
  }

  /** Hardware wants a lane for each block of four cells. A software adapter pays for each lane, and wants few. */
  groupsFor(level: number, software: boolean): number {
    return Math.min(Math.ceil(this.levels[level].cells / (4 * LANES)), software ? 4 : MOST_GROUPS);
  }
}
