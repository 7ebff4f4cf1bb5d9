import { clamp } from "../../numbers.ts";
import type { CpuLaw } from "./law.ts";

/** How far S goes before a gap that narrows at `closing` per unit of S is shut; 1 stands for never. */
function reach(gap: number, closing: number): number {
  return gap < closing ? gap / closing : 1;
}

/** A cell remembers one point of its scanning line, and drags it along as it wets on p_i or dries on p_d. */
export const extendedPlay: CpuLaw = ({ scanningSlope }, initial) => {
  const anchorS = initial.S.slice();
  const anchorP = initial.p.slice();

  return ({ base, imbibition, drainage, imbibitionSlope, drainageSlope, drag }, response, i) => {
    const free = anchorP[i] - scanningSlope * (base - anchorS[i]);
    const p = clamp(free, imbibition, drainage);
    if ((p - free) * (base - anchorS[i]) > 0) {
      anchorS[i] = base;
      anchorP[i] = p;
    }
    // Wetting meets p_i and drying p_d, unless a main curve is the steeper, as near S = 0 and 1.
    const wetToImbibition = reach(p - imbibition, scanningSlope - imbibitionSlope);
    const wetToDrainage = reach(drainage - p, drainageSlope - scanningSlope);
    const dryToDrainage = reach(drainage - p, scanningSlope - drainageSlope);
    const dryToImbibition = reach(p - imbibition, imbibitionSlope - scanningSlope);
    const stiffness = scanningSlope + drag;
    response.pScan = p;
    response.gScan = 1 / stiffness;
    response.pWet = p - stiffness * Math.min(wetToImbibition, wetToDrainage);
    response.wetSlope = wetToImbibition <= wetToDrainage ? imbibitionSlope : drainageSlope;
    response.pDry = p + stiffness * Math.min(dryToDrainage, dryToImbibition);
    response.drySlope = dryToDrainage <= dryToImbibition ? drainageSlope : imbibitionSlope;
  };
};
