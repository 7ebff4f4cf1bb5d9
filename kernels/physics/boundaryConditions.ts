import type { Drive } from "./drive.ts";

export type Side = "top" | "bottom";
export const SIDES = ["top", "bottom"] as const;

/** Turns a flux downwards into one into the column, and back. */
export const INWARD = { top: 1, bottom: -1 } as const;

/**
 * A boundary condition at one end of the column, as every solver and the theory see it.
 *
 * - `neumann` passes its inflow. With the initial flux for that, it is the top of Mitra and van Duijn, eq. (5.2).
 * - `atmospheric` passes it for as long as p at the boundary stays between `minPressure` and `maxPressure`.
 * - `dirichlet` is at the pressure `minPressure`.
 * - `freeDrainage` has no gradient of pressure.
 */
export interface BoundaryCondition {
  kind: "neumann" | "atmospheric" | "dirichlet" | "freeDrainage";
  /** Of the wetting phase. It is NaN for an open end, until `withOpenBoundaries` gives it. */
  inflow: number;
  minPressure: number;
  maxPressure: number;
}

/** In lengths of the column: the head of water at which even an end without a limit gives way. */
export const GREATEST_HEAD = 1000;

/** The branches of a boundary condition, in order of rising pressure beside it. */
export const AT_MIN_PRESSURE = -1;
export const AT_GIVEN_FLUX = 0;
export const AT_MAX_PRESSURE = 1;

/** The branch that a boundary is on, given what would flow in at each of its two pressures. */
export function boundaryBranch(
  { kind, inflow }: BoundaryCondition,
  atMinPressure: number,
  atMaxPressure: number,
): number {
  if (kind !== "atmospheric") return kind === "dirichlet" ? AT_MIN_PRESSURE : AT_GIVEN_FLUX;
  if (inflow < 0 && atMaxPressure > inflow) return AT_MAX_PRESSURE;
  return atMinPressure < inflow ? AT_MIN_PRESSURE : AT_GIVEN_FLUX;
}

/** The total flux, gravity and the two ends, from the time `from` until the next period. */
export interface Period extends Drive, Record<Side, BoundaryCondition> {
  from: number;
}

/**
 * An open end passes the flux of the initial state beside it. Each caller gives that flux from its own
 * tables, so that a uniform stretch stays exactly still.
 */
export function withOpenBoundaries(
  period: Period,
  initialFlux: (side: Side, drive: Drive) => number,
): Period {
  const end = (side: Side): BoundaryCondition =>
    Number.isNaN(period[side].inflow)
      ? { ...period[side], inflow: INWARD[side] * initialFlux(side, period) }
      : period[side];
  return { ...period, top: end("top"), bottom: end("bottom") };
}
