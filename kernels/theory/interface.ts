import type { State, Step } from "../model/initial.ts";
import { LAWS } from "../model/laws/index.ts";
import type { Fluids } from "../model/model.ts";
import { bisect, clamp, type RealFunction } from "../numbers.ts";
import { twin } from "./points.ts";

/**
 * The kinds of limit. I, II and III are the paper's classical cases, and A and B its hysteretic ones.
 * It does not treat a lighter mixture on top ("stable") or equal halves ("uniform").
 */
export type Case = "I" | "II" | "III" | "A" | "B" | "stable" | "uniform";

export type Halves = "top" | "bottom" | "both";

/** The jump that hysteresis holds at x = 0. */
export interface HeldShock {
  above: number;
  below: number;
  pressure: number;
  /** In case B, which side stays between the main curves. */
  undetermined: Halves | null;
}

/** States closer than this are the same state, found by two routes. */
const SAME = 1e-9;

/** The one decreasing curve p(S) of a half that moves monotonically from `start`. */
export function halfCurve({ capillary, law }: Fluids, start: State): RealFunction {
  const scanning = LAWS[law].scanningCurve(capillary, start);
  return (S) => clamp(scanning(S), capillary.imbibition(S), capillary.drainage(S));
}

/** The S ≤ S_M that carries the classical flux through x = 0, or the shoulder of h if that comes first. */
export function classicalState({ flux }: Fluids, { top, bottom }: Step): number {
  return Math.min(top.S, bottom.S > flux.peak ? twin(flux, bottom.S) : flux.peak, flux.shoulder);
}

/**
 * Finds B ≤ S_M with p_top(Ŝ(B)) = p_bottom(B). If h(B) is below the classical flux through x = 0, a
 * stationary shock joins Ŝ(B) to B; otherwise hysteresis changes nothing, and the result is null.
 * Where h has several peaks, as tables often do, only shocks below all of its dips are found.
 */
export function heldShock(fluids: Fluids, step: Step): HeldShock | null {
  const { flux, capillary } = fluids;
  const { top, bottom } = step;
  if (!(capillary.drainage(flux.peak) > capillary.imbibition(flux.peak))) return null;
  const [topCurve, bottomCurve] = [halfCurve(fluids, top), halfCurve(fluids, bottom)];
  const passed = (B: number): boolean => topCurve(twin(flux, B)) > bottomCurve(B);
  const classical = classicalState(fluids, step);
  if (flux.h(classical) <= 0 || classical < SAME || !passed(classical - SAME)) return null;

  let below = bisect(0, classical, passed);
  let above = twin(flux, below);
  const sameFlux = (S: number): boolean => Math.abs(flux.h(S) - flux.h(below)) <= 1e-13 * flux.h(flux.peak);
  const topStays = top.S > flux.peak && sameFlux(top.S);
  const bottomStays = bottom.S < flux.peak && sameFlux(bottom.S);
  if (topStays) above = top.S;
  if (bottomStays) below = bottom.S;

  // Where both halves stay, any pressure in both bands would do. The bottom's, moved as little as may be, serves.
  const bothStay = clamp(bottom.p, capillary.imbibition(above), capillary.drainage(above));
  const pressure = bottomStays ? (topStays ? bothStay : topCurve(above)) : bottomCurve(below);
  const near = (p: number): boolean => Math.abs(p - pressure) <= SAME * Math.abs(pressure);
  const topHeld = topStays || !near(capillary.drainage(above));
  const bottomHeld = bottomStays || !near(capillary.imbibition(below));
  return { above, below, pressure, undetermined: halves(topHeld, bottomHeld) };
}

export function halves(top: boolean, bottom: boolean): Halves | null {
  return top ? (bottom ? "both" : "top") : bottom ? "bottom" : null;
}

export function caseOf({ flux }: Fluids, { top, bottom }: Step, held: HeldShock | null): Case {
  if (held) return held.undetermined ? "B" : "A";
  if (top.S === bottom.S) return "uniform";
  if (top.S < bottom.S) return "stable";
  return top.S <= flux.peak + SAME ? "I" : bottom.S >= flux.peak - SAME ? "II" : "III";
}
