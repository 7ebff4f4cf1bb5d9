import type { Problem } from "../../run/problem.ts";
import type { Column } from "../column.ts";

/** One cell's view of the step: the main curves' tangents at the extrapolated S, read off at `base`. */
export class Tangents {
  /** Where S ends if its rate is 0. */
  base = 0.5;
  extrapolated = 0.5;
  imbibition = 0.5;
  drainage = 0.5;
  /** −dp/dS */
  imbibitionSlope = 0.5;
  drainageSlope = 0.5;
  /** τ/k: relaxation acts as this much more slope, so a line of slope s has g = 1/(s + drag). */
  drag = 0.5;
}

/** Fills in the `Response` of cell i. It runs for every cell of every step, so it must not allocate. */
export type Respond = (column: Column, i: number, tangents: Tangents) => void;

/** Sets up a law, with any memory that it needs, for a column in its initial state. */
export type CpuLaw = (problem: Problem, column: Column) => Respond;
