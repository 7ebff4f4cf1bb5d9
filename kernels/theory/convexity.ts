import { bisect, linspace } from "../numbers.ts";
import type { Flux } from "../physics/flux.ts";
import { classicalWaves } from "./envelope.ts";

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

/** S̄: where the chord from S towards the peak touches h (Mitra and van Duijn, eq. (3.13)). It is S itself where h is concave already. */
export function tangentPoint(flux: Flux, S: number): number {
  if (Math.abs(S - flux.peak) < 1e-9) return S;
  if (S < flux.peak) {
    const front = classicalWaves(flux, flux.peak, S).at(-1);
    return front?.type === "shock" ? front.above : S;
  }
  const front = classicalWaves(flux, S, flux.peak).at(0);
  return front?.type === "shock" ? front.below : S;
}
