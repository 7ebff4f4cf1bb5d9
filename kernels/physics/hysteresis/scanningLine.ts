import type { Response, Tangents } from "./law.ts";

/** How far S goes before a gap that narrows at `closing` per unit of S is shut; 1 stands for never. */
function reach(gap: number, closing: number): number {
  return gap < closing ? gap / closing : 1;
}

/**
 * The response of a cell that has the pressure p at its base, and follows a line of this slope until it
 * meets a main curve. wgsl/scanningLine.wgsl is the WGSL version.
 */
export function alongLine(tangents: Tangents, response: Response, p: number, slope: number): void {
  const { imbibition, drainage, imbibitionSlope, drainageSlope, relaxation } = tangents;
  // Wetting meets p_i and drying p_d, unless a main curve is the steeper, as near S = 0 and 1.
  const wetToImbibition = reach(p - imbibition, slope - imbibitionSlope);
  const wetToDrainage = reach(drainage - p, drainageSlope - slope);
  const dryToDrainage = reach(drainage - p, slope - drainageSlope);
  const dryToImbibition = reach(p - imbibition, imbibitionSlope - slope);
  const stiffness = slope + relaxation;
  response.pScan = p;
  response.scanningCapacity = 1 / stiffness;
  const wetsToImbibition = wetToImbibition <= wetToDrainage;
  response.pWet = p - stiffness * (wetsToImbibition ? wetToImbibition : wetToDrainage);
  response.wetSlope = wetsToImbibition ? imbibitionSlope : drainageSlope;
  const driesToDrainage = dryToDrainage <= dryToImbibition;
  response.pDry = p + stiffness * (driesToDrainage ? dryToDrainage : dryToImbibition);
  response.drySlope = driesToDrainage ? drainageSlope : imbibitionSlope;
}
