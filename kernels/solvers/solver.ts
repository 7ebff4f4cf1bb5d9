import { RunError } from "../errors.ts";
import type { Period, Side } from "../physics/boundaryConditions.ts";
import { LIMITS } from "../scenario/limits.ts";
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
  /** Of a plane on the GPU. */
  dispatches?: number;
}

/** Where and when, in mesh units. */
export interface Place {
  t: number;
  x: number;
}

/** Where a solver first had to loosen its tolerance, and the loosest that it used. */
export interface Shortfall extends Place {
  asked: number;
  used: number;
}

/** A kernel advancing one column, in mesh units. */
export interface Solver {
  readonly backend: Backend;
  readonly t: number;
  readonly work: Work;
  readonly shortfall?: Shortfall;
  /** Why the CPU has carried on from the GPU, as a clause. */
  readonly handover?: string;
  /** The wetting fluid that has come in through each end so far. */
  readonly admitted: Record<Side, number>;
  /** Goes on under a new period. The steps before it say nothing of those after, so BDF2 starts afresh. */
  change(period: Period): void;
  /**
   * Steps towards `landAt`, which it hits exactly. It returns at the first step past `pauseAt`, or after
   * about `sliceMs` of work. Where it pauses has no effect on the steps that it takes.
   */
  advance(landAt: number, pauseAt: number, sliceMs: number): void | Promise<void>;
  read(): Readout | Promise<Readout>;
  dispose(): void;
}

/** What chooses the steps on equal cells. */
export interface Stepping {
  /** The longest step at full speed, and the error in extrapolating S that shortens it. */
  maxStep: number;
  errorGoal: number;
  /** The most by which a step is longer than the last. */
  growth: number;
}

/** The rules of time stepping and of the active set that both kernels share. */
export const SCHEME = {
  /** The first and the shortest step, as fractions of the longest. */
  FIRST_STEP: 2e-3,
  SHORTEST_STEP: 2e-4,
  GROWTH: 1.05,
  /**
   * How far the extrapolation of S is from straight (0) to quadratic (1). At 2/3 it would cancel BDF2's
   * error in a wave's speed, but be less stable.
   */
  CURVING: 0.5,
  /** A step over the one before it. Up to 1.36, BDF2's carry stays under 1/2, which keeps S in [0, 1]. */
  GREATEST_RATIO: 1.35,
  /** How far a settling closed column may lengthen its longest step. */
  GREATEST_LENGTHENING: 1e6,
  /** Idle cells are set to rest in every this-many-th iteration, up to `LAST_RELEASE`; after it, iterations nest. */
  RELEASE_EVERY: 3,
  LAST_RELEASE: 30,
  MOST_ITERATIONS: 2000,
  /** When an end changes, cells that hysteresis holds turn a few an iteration. So each cell adds this many, up to the second. */
  ITERATIONS_PER_CELL: 4,
  MOST_ADDED: 50_000,
  /** With two phases a cell may wet this far past the end of its scanning curve. With none, a trace of fluid would flicker there. */
  TRAPPING_SLACK: 5e-4,
  /** The mean mobility between an end and its cell is summed over this many pieces. */
  END_PIECES: 8,
} as const;

/** What re-picking the branches found, as bits. 0 means that the step has converged. */
export const MOVED = 1;
export const WAITING = 2;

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
