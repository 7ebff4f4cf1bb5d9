import { bisect, clamp } from "../numbers.ts";
import type { Flux } from "../physics/flux.ts";
import { areAlike, type Halves } from "./halves.ts";
import { rootOf, conjugate } from "./points.ts";

/**
 * The kinds of limit. I, II and III are the paper's classical cases, and A and B those in which the pressure
 * limits the flux. It does not treat a lighter mixture on top ("stable") or equal halves ("uniform").
 */
export type Case = "I" | "II" | "III" | "A" | "B" | "stable" | "uniform";

export type Which = "top" | "bottom" | "both";

/** The two sides of x = 0. */
export interface Sides {
  above: number;
  below: number;
}

/** The jump that the pressure holds at x = 0. */
export interface HeldShock extends Sides {
  pressure: number;
  /** In case B, which side stays between the main curves. */
  undetermined: Which | null;
}

/** States closer than this are the same state, found by two routes. */
export const SAME = 1e-9;

/**
 * The S ≤ S_M of the bottom half that carries the most that the top can give and the bottom take, or the
 * shoulder of either flux if that comes first.
 */
export function greatestState({ top, bottom }: Halves): number {
  const { flux } = bottom;
  const own = Math.min(bottom.S > flux.peak ? conjugate(flux, bottom.S) : flux.peak, flux.shoulder);
  if (top.flux === flux) return Math.min(top.S, own);
  const given = top.flux.h(Math.min(top.S, top.flux.shoulder));
  return given >= flux.h(own) ? own : rootOf(flux, given, "dry");
}

const carries = (flux: Flux, S: number, F: number): boolean => Math.abs(flux.h(S) - F) <= 1e-13 * flux.height;

/** The wet root above and the dry root below. A half whose own state carries the flux keeps it. */
export function sidesFor({ top, bottom }: Halves, dry: number): Sides {
  const F = bottom.flux.h(dry);
  return {
    above: top.S > top.flux.peak && carries(top.flux, top.S, F) ? top.S : rootOf(top.flux, F, "wet"),
    below: bottom.S < bottom.flux.peak && carries(bottom.flux, bottom.S, F) ? bottom.S : dry,
  };
}

/**
 * Finds the flux at which the pressures of the wet root above and the dry root below meet. If that is less
 * than the halves could pass, a stationary shock joins the two roots; otherwise the result is null.
 * Where h has several peaks, as tables often do, only shocks below all of its dips are found.
 */
export function heldShock(halves: Halves): HeldShock | null {
  const { top, bottom } = halves;
  const [upper, lower] = [top.rock.capillary, bottom.rock.capillary];
  const { h, peak } = bottom.flux;
  if (top.rock.richards) return null;
  if (areAlike(halves) && !(upper.drainage(peak) > upper.imbibition(peak))) return null;
  const passed = (B: number): boolean => top.curve(rootOf(top.flux, h(B), "wet")) > bottom.curve(B);
  const greatest = greatestState(halves);
  // A wet root carries at least the total flux, so a strong one sweeps the shock away.
  const { total } = top.rock.drive;
  const least = total > 0 ? rootOf(bottom.flux, total, "dry") : 0;
  if (h(greatest) <= Math.max(total, 0) || greatest < least + SAME || !passed(greatest - SAME)) return null;

  const { above, below } = sidesFor(halves, bisect(least, greatest, passed));
  const [topStays, bottomStays] = [above === top.S, below === bottom.S];
  // Where both halves stay, any pressure in both bands would do. The bottom's, moved as little as may be, serves.
  const bothStay = clamp(bottom.p, upper.imbibition(above), upper.drainage(above));
  const pressure = bottomStays ? (topStays ? bothStay : top.curve(above)) : bottom.curve(below);
  const between = (low: number, high: number, own: number, stays: boolean): boolean =>
    low < high && (stays || Math.abs(own - pressure) > SAME * Math.abs(pressure));
  const [wet, dry] = [upper.drainage(above), lower.imbibition(below)];
  return {
    above,
    below,
    pressure,
    undetermined: which(
      between(upper.imbibition(above), wet, wet, topStays),
      between(dry, lower.drainage(below), dry, bottomStays),
    ),
  };
}

/** Where no pressure limits the flux: the half that does keeps the state in its bound, and the other takes its root. */
export function boundSides({ top, bottom }: Halves): Sides & { bound: Which } {
  const [giving, taking] = [Math.min(top.S, top.flux.peak), Math.max(bottom.S, bottom.flux.peak)];
  const [given, taken] = [top.flux.h(giving), bottom.flux.h(taking)];
  if (carries(top.flux, giving, taken)) return { above: giving, below: taking, bound: "both" };
  return given < taken
    ? { above: giving, below: rootOf(bottom.flux, given, "dry"), bound: "top" }
    : { above: rootOf(top.flux, taken, "wet"), below: taking, bound: "bottom" };
}

export function which(top: boolean, bottom: boolean): Which | null {
  return top ? (bottom ? "both" : "top") : bottom ? "bottom" : null;
}

export function caseOf({ top, bottom }: Halves, held: HeldShock | null): Case {
  if (held) return held.undetermined ? "B" : "A";
  if (top.S === bottom.S) return "uniform";
  if (top.S < bottom.S) return "stable";
  return top.S <= top.flux.peak + SAME ? "I" : bottom.S >= bottom.flux.peak - SAME ? "II" : "III";
}
