/** Land's trapped saturation: N_t = N_h/(1 + C N_h), with C = 1/most − 1 and N_h the most that a point has held. */
export function landTrapped(most: number, held: number): number {
  return most > 0 ? (most * held) / (most + (1 - most) * held) : 0;
}

/** The S at which a point that has been no drier than `minSaturation` has no free non-wetting fluid left. */
export function maxSaturationAfter(most: number, minSaturation: number): number {
  return 1 - landTrapped(most, 1 - minSaturation);
}
