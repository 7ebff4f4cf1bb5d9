import type { Problem } from "../../run/problem.ts";
import type { Column } from "../column.ts";

/** One cell's view of the step: the main curves' tangents at the extrapolated S, read off at `base`. */
export interface Tangents {
  /** Where S ends if its rate is 0. */
  base: number;
  extrapolated: number;
  imbibition: number;
  drainage: number;
  /** −dp/dS */
  imbibitionSlope: number;
  drainageSlope: number;
  /** τ/k: relaxation acts as this much more slope. */
  drag: number;
}

/**
 * How a cell answers the pressure within one step. Its gain, S_new − base, is a falling broken line:
 *
 *     gScan (pScan − clamp(p, pWet, pDry)) + (pWet − p)⁺ / (wetSlope + drag) − (p − pDry)⁺ / (drySlope + drag)
 *
 * with pWet ≤ pScan ≤ pDry. A cell that rests between pWet and pDry has gScan = 0.
 */
export interface Response {
  pWet: number;
  pScan: number;
  pDry: number;
  wetSlope: number;
  gScan: number;
  drySlope: number;
}

// One of each is reused for every cell of a step. NaN makes the engine store floats from the outset.

export function blankTangents(): Tangents {
  return {
    base: NaN,
    extrapolated: NaN,
    imbibition: NaN,
    drainage: NaN,
    imbibitionSlope: NaN,
    drainageSlope: NaN,
    drag: NaN,
  };
}

export function blankResponse(): Response {
  return { pWet: NaN, pScan: NaN, pDry: NaN, wetSlope: NaN, gScan: NaN, drySlope: NaN };
}

/** Fills in the response of cell i. It may be asked more than once in a step, and must answer alike. */
export type Respond = (tangents: Tangents, response: Response, i: number) => void;

/** Sets up a law, with any memory that it needs, for a column in its initial state. */
export type CpuLaw = (problem: Problem, column: Column) => Respond;
