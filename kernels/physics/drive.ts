import type { Differentiable } from "../scenario/formula.ts";
import { describeFlux, type Flux } from "./flux.ts";
import type { Tangent } from "./mobility.ts";
import type { RockTrapping } from "./permeability.ts";

// The flux F = u f + g h that a drive gives a rock once capillarity has vanished.

/** What moves the fluids, with x pointing the way that the wetting phase sinks. */
export interface Drive {
  /** u */
  total: number;
  /** g. It is below 0 while the column is upside down. */
  gravity: number;
}

/** The part of a rock that a drive acts on. */
interface Mobile {
  mobility: Flux;
  fraction: Differentiable | null;
  trapping: RockTrapping | null;
  richards: boolean;
}

/** h at S, of a point that has been no drier than `minSaturation`. */
export function mobilityAt({ mobility, trapping }: Mobile, S: number, minSaturation: number): number {
  return trapping && S > minSaturation ? trapping.h(S, minSaturation) : mobility.h(S);
}

/** F for a point that has been no drier than `minSaturation`: the main one up to there, then its scanning curve. */
export function fluxAfter(rock: Mobile, { total, gravity }: Drive, minSaturation = 1): Differentiable {
  const { mobility, fraction, trapping } = rock;
  const advected = total === 0 ? null : fraction;
  const scanning = (S: number): Tangent | undefined =>
    S > minSaturation ? trapping?.flux(S, minSaturation, total, gravity) : undefined;
  return {
    value: (S) => scanning(S)?.value ?? gravity * mobility.h(S) + total * (advected?.value(S) ?? 0),
    slope: (S) => scanning(S)?.slope ?? gravity * mobility.speed(S) + total * (advected?.slope(S) ?? 0),
  };
}

/** F while nothing is trapped. */
export function mainFlux(rock: Mobile, drive: Drive): Flux {
  const { mobility, richards } = rock;
  if (drive.total === 0 && drive.gravity === 1 && !richards) return mobility;
  return describeFlux(
    fluxAfter(rock, drive),
    mobility.kinks,
    richards ? drive.gravity * mobility.h(1) : drive.total,
  );
}

/** `fluxAfter` with its landmarks. */
export function scanningFlux(rock: Mobile & { flux: Flux; drive: Drive }, minSaturation: number): Flux {
  const { flux: main, trapping, drive } = rock;
  const span = trapping ? trapping.end(minSaturation) - minSaturation : 0;
  if (!trapping || !(span > 1e-12)) return main;
  const end = trapping.end(minSaturation);
  const kinks = [...main.kinks, minSaturation, end, ...trapping.kinks.map((at) => end - at * span)];
  return describeFlux(
    fluxAfter(rock, drive, minSaturation),
    kinks.sort((a, b) => a - b).filter((S, i) => i === 0 || S - kinks[i - 1] > 1e-7),
    drive.total,
  );
}
