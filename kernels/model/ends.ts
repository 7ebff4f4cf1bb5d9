export type Side = "top" | "bottom";
export const SIDES = ["top", "bottom"] as const;

/** Turns a flux downwards into one into the column, and back. */
export const INWARD = { top: 1, bottom: -1 } as const;

/**
 * One end of the column, as every solver and the theory see it. wgsl/endFace.wgsl is the twin.
 *
 * - `fixed` passes its inflow, come what may.
 * - `cut` passes it for as long as the pressure at the end stays between `wettest` and `driest`.
 * - `held` is at the pressure `wettest`.
 * - `drains` has no gradient of pressure.
 */
export interface End {
  kind: "fixed" | "cut" | "held" | "drains";
  /** Of the wetting phase. It is NaN for an open end, until `withOpenEnds` gives it. */
  inflow: number;
  wettest: number;
  driest: number;
}

/** In lengths of the column: the head of water at which even an end without a limit gives way. */
export const GREATEST_HEAD = 1000;

/** What an end can be doing, in order of rising pressure beside it. */
export const AT_WETTEST = -1;
export const AS_GIVEN = 0;
export const AT_DRIEST = 1;

/** Which of those an end does, given what would flow in at each of its two pressures. */
export function endPiece({ kind, inflow }: End, atWettest: number, atDriest: number, slack = 0): number {
  if (kind !== "cut") return kind === "held" ? AT_WETTEST : AS_GIVEN;
  if (inflow < 0 && atDriest > inflow + slack) return AT_DRIEST;
  return atWettest < inflow - slack ? AT_WETTEST : AS_GIVEN;
}

/** The total flux and the two ends, from the time `from` until the next period. */
export interface Period extends Record<Side, End> {
  from: number;
  total: number;
}

/**
 * An open end passes the flux of the initial state beside it. Each caller gives that flux from its own
 * tables, so that a uniform stretch stays exactly still.
 */
export function withOpenEnds(period: Period, initialFlux: (side: Side, total: number) => number): Period {
  const end = (side: Side): End =>
    Number.isNaN(period[side].inflow)
      ? { ...period[side], inflow: INWARD[side] * initialFlux(side, period.total) }
      : period[side];
  return { ...period, top: end("top"), bottom: end("bottom") };
}
