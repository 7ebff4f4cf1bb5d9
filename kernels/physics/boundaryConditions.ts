export type Side = "top" | "bottom";
export const SIDES = ["top", "bottom"] as const;

/** Turns a flux downwards into one into the column, and back. */
export const INWARD = { top: 1, bottom: -1 } as const;

/**
 * One end of the column, as every solver and the theory see it. wgsl/endFace.wgsl is the twin.
 *
 * - `fixed` passes its inflow, come what may.
 * - `cut` passes it for as long as the pressure at the end stays between `minPressure` and `maxPressure`.
 * - `held` is at the pressure `minPressure`.
 * - `drains` has no gradient of pressure.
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

/** What an end can be doing, in order of rising pressure beside it. */
export const AT_MIN_PRESSURE = -1;
export const AT_GIVEN_FLUX = 0;
export const AT_MAX_PRESSURE = 1;

/** Which of those an end does, given what would flow in at each of its two pressures. */
export function boundaryBranch(
  { kind, inflow }: BoundaryCondition,
  atWettest: number,
  atDriest: number,
  slack = 0,
): number {
  if (kind !== "atmospheric") return kind === "dirichlet" ? AT_MIN_PRESSURE : AT_GIVEN_FLUX;
  if (inflow < 0 && atDriest > inflow + slack) return AT_MAX_PRESSURE;
  return atWettest < inflow - slack ? AT_MIN_PRESSURE : AT_GIVEN_FLUX;
}

/** The total flux and the two ends, from the time `from` until the next period. */
export interface Period extends Record<Side, BoundaryCondition> {
  from: number;
  total: number;
}

/**
 * An open end passes the flux of the initial state beside it. Each caller gives that flux from its own
 * tables, so that a uniform stretch stays exactly still.
 */
export function withOpenBoundaries(
  period: Period,
  initialFlux: (side: Side, total: number) => number,
): Period {
  const end = (side: Side): BoundaryCondition =>
    Number.isNaN(period[side].inflow)
      ? { ...period[side], inflow: INWARD[side] * initialFlux(side, period.total) }
      : period[side];
  return { ...period, top: end("top"), bottom: end("bottom") };
}
