import { bisect } from "../numbers.ts";
import type { Flux } from "../physics/flux.ts";
import type { Rock } from "../physics/rock.ts";

/** The saturation on one side of the peak that carries the flux F. */
export function rootOf({ h, peak }: Flux, F: number, side: "wet" | "dry"): number {
  return bisect(peak, side === "wet" ? 1 : 0, (S) => h(S) <= F);
}

/** The saturation across the peak with the same flux: Ŝ(S) below the peak, and its inverse Š above (Mitra and van Duijn, eq. (3.25)). */
export function conjugate(flux: Flux, S: number): number {
  return rootOf(flux, flux.h(S), S < flux.peak ? "wet" : "dry");
}

/** The one stationary shock between a draining and an imbibing state. */
export interface CriticalPair {
  /** S_* */
  lower: number;
  /** S^* */
  upper: number;
  pressure: number;
  flux: number;
}

/** Whether h has a peak inside (0, 1), so that two states can carry one flux. A strong total flux leaves none. */
export function hasPair({ singlePeak, peak }: Flux): boolean {
  return singlePeak && peak > 1e-9 && peak < 1 - 1e-9;
}

/** Solves h(S_*) = h(S^*) and p_i(S_*) = p_d(S^*) (Mitra and van Duijn, eq. (3.26)). Without hysteresis both are S_M. */
export function criticalPair({ flux, drive, capillary: { imbibition, drainage } }: Rock): CriticalPair {
  const least = drive.total > 0 ? rootOf(flux, drive.total, "dry") : 0;
  const open = drainage(flux.peak) > imbibition(flux.peak);
  const lower = open
    ? bisect(least, flux.peak, (S) => drainage(conjugate(flux, S)) > imbibition(S))
    : flux.peak;
  const upper = open ? conjugate(flux, lower) : flux.peak;
  return { lower, upper, pressure: imbibition(lower), flux: flux.h(lower) };
}
