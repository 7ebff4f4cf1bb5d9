import type { Flux } from "../model/flux.ts";
import type { Rock } from "../model/rock.ts";
import { bisect, linspace } from "../numbers.ts";
import { classicalWaves } from "./envelope.ts";

/** The saturation on one side of the peak that carries the flux F. */
export function rootOf({ h, peak }: Flux, F: number, side: "wet" | "dry"): number {
  return bisect(peak, side === "wet" ? 1 : 0, (S) => h(S) <= F);
}

/** The saturation across the peak with the same flux: Ŝ(S) below the peak, and its inverse Š above. */
export function twin(flux: Flux, S: number): number {
  return rootOf(flux, flux.h(S), S < flux.peak ? "wet" : "dry");
}

/** Where h turns between convex and concave: S_1 and S_2 for the paper's flux. */
export function inflections({ speed, kinks }: Flux): number[] {
  // A table bends both ways at every row, so it has none worth naming.
  if (kinks.length > 0) return [];
  const nodes = linspace(0, 1, 512);
  const speeds = nodes.map(speed);
  const found: number[] = [];
  let bending = 0;
  for (let i = 1; i < nodes.length; i++) {
    const rise = speeds[i] - speeds[i - 1];
    if (!(Math.abs(rise) > 1e-12 * Math.abs(speeds[i]))) continue;
    const sign = Math.sign(rise);
    if (bending === -sign) {
      found.push(bisect(nodes[i - 2], nodes[i], (S) => sign * (speed(S + 1e-6) - speed(S - 1e-6)) > 0));
    }
    bending = sign;
  }
  return found;
}

/** S̄: where the chord from S towards the peak touches h. It is S itself where h is concave already. */
export function tangentPoint(flux: Flux, S: number): number {
  if (Math.abs(S - flux.peak) < 1e-9) return S;
  if (S < flux.peak) {
    const front = classicalWaves(flux, flux.peak, S).at(-1);
    return front?.type === "shock" ? front.above : S;
  }
  const front = classicalWaves(flux, S, flux.peak).at(0);
  return front?.type === "shock" ? front.below : S;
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

/** Solves h(S_*) = h(S^*) and p_i(S_*) = p_d(S^*). Without hysteresis both are S_M. */
export function criticalPair({ flux, drive, capillary: { imbibition, drainage } }: Rock): CriticalPair {
  const least = drive.total > 0 ? rootOf(flux, drive.total, "dry") : 0;
  const open = drainage(flux.peak) > imbibition(flux.peak);
  const lower = open ? bisect(least, flux.peak, (S) => drainage(twin(flux, S)) > imbibition(S)) : flux.peak;
  const upper = open ? twin(flux, lower) : flux.peak;
  return { lower, upper, pressure: imbibition(lower), flux: flux.h(lower) };
}
