import { longestMemory } from "../physics/hysteresis/law.ts";
import { startOf } from "./meshUnits.ts";
import type { RockTable } from "./rockTable.ts";
import type { StepController, StepLimits } from "./stepControl.ts";

// What the semi-implicit scheme on equal cells has in common in a column and in a plane, on the CPU and on the GPU.

export const SCHEME = {
  /** The first and the shortest step, as fractions of the longest. */
  FIRST_STEP: 2e-3,
  SHORTEST_STEP: 2e-4,
  /** How far a settling closed column may lengthen its longest step. */
  GREATEST_LENGTHENING: 1e6,
  /**
   * How far the extrapolation of S is from linear (0) to quadratic (1). At 2/3 it would cancel BDF2's
   * error in a wave's speed, but be less stable.
   */
  CURVATURE_WEIGHT: 0.5,
  /** After this many solves in a step, the active-set iteration nests. */
  NEST_AFTER: 30,
  /** With two phases a cell may wet this far past the end of its scanning curve. With none, a trace of fluid would flicker there. */
  TRAPPING_SLACK: 5e-4,
  /** A cell with a smaller h carries no wave that matters. */
  IMMOBILE: 1e-9,
} as const;

/** What chooses the steps. */
export interface Stepping {
  /** The longest step at full speed, and the error in extrapolating S that shortens it. */
  maxStep: number;
  errorGoal: number;
  /** The most by which a step is longer than the last. */
  growth: number;
}

/** The step to start with, at first or after one of length `last` has been proposed. */
export const firstStep = ({ maxStep }: Stepping, last = 0): number =>
  SCHEME.FIRST_STEP * Math.max(last, maxStep);

/** The limits while the fastest wave has this speed. */
export function stepLimits({ maxStep, growth }: Stepping, speed: number): StepLimits {
  const longest = maxStep / Math.max(speed, 1 / SCHEME.GREATEST_LENGTHENING);
  return { growth, longest, shortest: SCHEME.SHORTEST_STEP * maxStep };
}

/** The state from which a run starts or resumes. */
export interface CellState {
  readonly S: Float64Array;
  readonly p: Float64Array;
  readonly branch: Int8Array;
  /** The least S that each cell has had, if any rock traps. */
  readonly minSaturation?: Float64Array;
  /** The same number of floats for each cell: as many as the law with the longest memory needs. */
  readonly memory: Float64Array;
}

/** That state, with the history of BDF2 and each cell's present branch of its law. */
export interface EqualCells extends CellState {
  /** ∇S, and how far the last step ended from the line through the two before it. */
  readonly change: Float64Array;
  readonly secondDifference: Float64Array;
  /** S_new − base on the branch, and its capacity −d(increment)/dp. */
  readonly increment: Float64Array;
  readonly capacity: Float64Array;
  /** The pressures between which the branch is the right one. */
  readonly pLow: Float64Array;
  readonly pHigh: Float64Array;
}

export function equalCells({ S, p, branch, minSaturation, memory }: CellState): EqualCells {
  const [change, secondDifference, increment, capacity, pLow, pHigh] = Array.from(
    { length: 6 },
    () => new Float64Array(S.length),
  );
  return { S, p, branch, minSaturation, memory, change, secondDifference, increment, capacity, pLow, pHigh };
}

/** A function that ends the step in some cells, and returns its error: how far S ended from its linear extrapolation, at worst. */
export const saturationStepper =
  (cells: EqualCells, step: StepController) =>
  (from: number, to: number): number => {
    const { historyWeight, ratio } = step;
    const { S, change, secondDifference, increment, minSaturation } = cells;
    let error = 0;
    for (let i = from; i < to; i++) {
      const moved = historyWeight * change[i] + increment[i];
      const off = Math.abs((secondDifference[i] = moved - ratio * change[i]));
      if (off > error) error = off;
      S[i] += change[i] = moved;
    }
    for (let i = from; minSaturation && i < to; i++)
      if (S[i] < minSaturation[i]) minSaturation[i] = Math.max(S[i], 0);
    return error;
  };

/** Room for the state of this many cells, of these rocks. */
export function emptyState(count: number, rocks: RockTable[]): CellState {
  const field = (each = 1): Float64Array => new Float64Array(each * count);
  const memory = field(longestMemory(rocks));
  const minSaturation = rocks.some(({ trapping }) => trapping > 0) ? field() : undefined;
  return { S: field(), p: field(), branch: new Int8Array(count), minSaturation, memory };
}

/** Starts these cells at S, as near to the pressure asked for as their curves allow. */
export function startCells(
  cells: CellState,
  from: number,
  to: number,
  rock: RockTable,
  S: number,
  asked: number,
): void {
  const start = startOf(rock, S, asked);
  const words = cells.memory.length / cells.S.length;
  for (let i = from; i < to; i++) {
    cells.S[i] = S;
    cells.p[i] = start.p;
    cells.branch[i] = start.branch;
    if (cells.minSaturation) cells.minSaturation[i] = S;
    rock.law.start?.(rock, start, start.branch, cells.memory, words * i);
  }
}
