import type { RealFunction } from "../../numbers.ts";

// What a hysteresis law is. A law is one file in this folder, listed in index.ts.

/** What a cell does in a step, in order of rising pressure. `FULL` and `EMPTY` hold S within [0, 1]. */
export const FULL = -2;
export const WETTING = -1;
export const SCANNING = 0;
export const DRYING = 1;
export const EMPTY = 2;

/** A flat stretch of a curve gets this much slope, in mesh units, so that τ = 0 never divides by 0. */
export const LEAST_SLOPE = 1e-3;

/** A point of the p–S plane. */
export interface State {
  S: number;
  p: number;
}

/** A positive number in a scenario's `capillary` block, with its slider. */
export interface Parameter {
  label: string;
  help: string;
  /** The slider's reach. */
  range: [number, number];
  /** Where the slider starts, and unless `required` what a scenario that leaves it out gets. */
  usual: number;
  required?: boolean;
  /** It is a pressure, and is converted along with the curves. */
  pressure?: boolean;
}

/** A main curve as a kernel holds it. */
export interface TabulatedCurve {
  value(S: number): number;
  slope(S: number): number;
  inverse(p: number): number;
}

/** What a law knows of a rock. The theory gives it functions, and a kernel tables. */
export interface Medium<Curve = RealFunction, Key extends string = string> {
  imbibition: Curve;
  drainage: Curve;
  /** The most non-wetting saturation that can be trapped. */
  trapping: number;
  parameters: Record<Key, number>;
}

/** One cell's view of a step: the main curves' tangents at the extrapolated S, read off at `base`. */
export interface Tangents {
  /** The last S that the cell is known to have had. */
  saturation: number;
  /** Where S ends if its rate is 0. */
  base: number;
  extrapolated: number;
  imbibition: number;
  drainage: number;
  /** −dp/dS */
  imbibitionSlope: number;
  drainageSlope: number;
  /** τ/k: relaxation acts as this much more slope. */
  relaxation: number;
}

/**
 * How a cell answers the pressure within one step. Its increment, S_new − base, is a falling broken line:
 *
 *     scanningCapacity (pScan − clamp(p, pWet, pDry)) + (pWet − p)⁺ / (wetSlope + relaxation) − (p − pDry)⁺ / (drySlope + relaxation)
 *
 * with pWet ≤ pScan ≤ pDry. A cell that rests between pWet and pDry has scanningCapacity = 0.
 */
export interface Response {
  pWet: number;
  pScan: number;
  pDry: number;
  wetSlope: number;
  scanningCapacity: number;
  drySlope: number;
}

/** A cell's memory is `Law.memory` floats of this array, from an offset that is passed with it. */
export type Memory = Float64Array;

export interface Law<Name extends string = string, Key extends string = string> {
  /** In scenarios. Its WGSL version, if it has one, is wgsl/laws/NAME.wgsl. */
  name: Name;
  title: string;
  help: string;
  parameters: Record<Key, Parameter>;
  /** Whether a point between the curves keeps its saturation, so that half a column can freeze. */
  freezes: boolean;
  /** Whether it keeps no loops, but goes on from a point's (S, p) alone. Every ripple in S then moves it to another curve. */
  pumps?: boolean;
  /** The pressure that a point reaches by moving one way from `start` to S, before the main curves clamp it. */
  scanningCurve(medium: Medium<RealFunction, Key>, start: State): RealFunction;
  /** A warning, if the law strays from its main curve in a point that is dried up to the pressure p. */
  remarkOnDrying?(medium: Medium<RealFunction, Key>, p: number): string | undefined;
  /** How many floats a cell remembers. An adaptive mesh interpolates them between neighbouring cells. */
  memory: number;
  /** Which of them are flags or counts. Two memories that differ in one of these are never interpolated. */
  discrete?: number[];
  /** Fills in the memory of a cell that starts on `branch`. It holds zeros, or that of the cell it was split from. */
  start?(medium: Medium<TabulatedCurve, Key>, state: State, branch: number, memory: Memory, at: number): void;
  /** Fills in `response`. It may be asked more than once in a step, and must answer alike. */
  respond(
    medium: Medium<TabulatedCurve, Key>,
    tangents: Tangents,
    response: Response,
    memory: Memory,
    at: number,
  ): void;
}

/** Keeps a law's name and parameters as literal types, from which the scenario's type follows. */
export function defineLaw<const Name extends string, Key extends string = never>(
  law: Law<Name, Key>,
): Law<Name, Key> {
  return law;
}

// One of each is reused for every cell of a step. A fraction makes the engine store floats from the outset. Unlike NaN it
// is a literal, which keeps these small enough for a law to be inlined along with them.

export function blankTangents(): Tangents {
  return {
    saturation: 0.5,
    base: 0.5,
    extrapolated: 0.5,
    imbibition: 0.5,
    drainage: 0.5,
    imbibitionSlope: 0.5,
    drainageSlope: 0.5,
    relaxation: 0.5,
  };
}

export function blankResponse(): Response {
  return { pWet: 0.5, pScan: 0.5, pDry: 0.5, wetSlope: 0.5, scanningCapacity: 0.5, drySlope: 0.5 };
}

/** The most floats that the law of any of these rocks keeps for a cell. */
export const longestMemory = (rocks: { law: Pick<Law, "memory"> }[]): number =>
  Math.max(...rocks.map(({ law }) => law.memory));
