import { RunError } from "../errors.ts";
import type { Period, Side } from "../physics/boundaryConditions.ts";
import { LIMITS } from "../scenario/limits.ts";
import type { Between } from "../slices.ts";
import { showCount } from "../text.ts";

export type Backend = "cpu" | "gpu";
export type BackendRequest = Backend | "auto";

/** What a kernel holds, in mesh units and with its wetting phase sinking. `toSolution` converts it. */
export interface Readout {
  S: Float64Array;
  p: Float64Array;
  /** Where a rock traps: the least S that each cell has had. */
  minSaturation?: Float64Array;
  /** On an adaptive mesh: where its cells meet, from the top end to the bottom one. */
  faces?: Float64Array;
  /** With those: ∫ φ (S − S_end) dx on the first mesh, where S_end is the initial S at each half's end. */
  firstContent?: number;
  /** Of a plane, whose means across the width the fields above are. */
  plane?: PlaneFields;
}

/** Every cell of a plane, row by row. */
export interface PlaneFields {
  S: Float64Array;
  p: Float64Array;
  /** Where a rock traps: the saturation that is trapped. */
  trapped?: Float64Array;
  /** `WETTING` or `DRYING` where S moves, and otherwise 0. */
  motion: Int8Array;
  /** The total flux down and across, in turn, or under Richards' equation the water's. Only its direction is in any units. */
  flux: Float32Array;
  /** ∫∫ φ … over the width: of S, of its gain since the start, of 1 − S, and of what is trapped. */
  volumes: Record<"wetting" | "gained" | "other" | "trapped", number>;
}

/** Work done so far. `solves` counts in whole meshes, so a solve over a tenth of the column is 0.1. */
export interface Work {
  steps: number;
  solves: number;
  /** On an adaptive mesh, whose size changes: the cells of all its solves together. */
  cellSolves?: number;
  /** Of multigrid, on a plane. */
  cycles?: number;
  /** Of a plane on the GPU: all that were sent, and those of them that found nothing to do. */
  dispatches?: number;
  idleDispatches?: number;
}

/** Where and when, in mesh units. */
export interface Place {
  t: number;
  x: number;
}

/** Where a solver first had to loosen its tolerance, and the loosest that it used. */
export interface Shortfall extends Place {
  /** The run fell behind its budget of work, or Newton's method did not converge in the shortest step. */
  cause: "budget" | "newton";
  asked: number;
  used: number;
}

/** A kernel advancing one column, in mesh units. */
export interface Solver {
  readonly backend: Backend;
  readonly t: number;
  readonly work: Work;
  readonly shortfall?: Shortfall;
  /** Why the CPU has taken the run from the GPU, as a clause. */
  handover?: string;
  /** The wetting fluid that has come in through each end so far. */
  readonly admitted: Record<Side, number>;
  /** Goes on under a new period. The steps before it say nothing of those after, so BDF2 starts afresh. */
  change(period: Period): void;
  /**
   * Steps towards `landAt`, which it hits exactly. It returns at the first step past `pauseAt`, or after
   * about `sliceMs` of work. Where it pauses has no effect on the steps that it takes. If t has not moved, it may have
   * paused within a step, and must not be read.
   */
  advance(landAt: number, pauseAt: number, sliceMs: number): void | Promise<void>;
  read(between?: Between): Readout | Promise<Readout>;
  dispose(): void;
}

/** An adaptive solver that can go no further. `Run` words it in the scenario's units. */
export class Stuck extends Error {
  constructor(
    readonly x: number,
    reason: string,
  ) {
    super(reason);
  }
}

const REMEDY = "Try a smaller column.dx, a larger δ, or a small τ above 0.";

export const FAILURES = {
  stalled: (): RunError => new RunError(`The pressure solve did not converge. ${REMEDY}`),
  outOfRange: (): RunError => new RunError(`The saturation left [0, 1]. ${REMEDY}`),
  tooLong: (): RunError =>
    new RunError(
      `The run reached the limit of ${showCount(LIMITS.steps)} steps. End sooner or raise column.dx.`,
    ),
};
