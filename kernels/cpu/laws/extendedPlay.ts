import { clamp } from "../../numbers.ts";
import type { CpuLaw } from "./law.ts";

/** How far S goes before a gap that narrows at `closing` per unit of S is shut; 1 stands for never. */
function reach(gap: number, closing: number): number {
  return gap < closing ? gap / closing : 1;
}

/** A cell remembers one point of its scanning line, and drags that point along a main curve that it meets. */
export const extendedPlay: CpuLaw = ({ scanningSlope }, initial) => {
  const anchorS = initial.S.slice();
  const anchorP = initial.p.slice();

  return (column, i, { base, imbibition, drainage, imbibitionSlope, drainageSlope, drag }) => {
    const free = anchorP[i] - scanningSlope * (base - anchorS[i]);
    const p = clamp(free, imbibition, drainage);
    if (p !== free) {
      anchorS[i] = base;
      anchorP[i] = p;
    }
    // Wetting meets p_i and drying p_d, unless a main curve is the steeper, as near S = 0 and 1.
    const wetToImbibition = reach(p - imbibition, scanningSlope - imbibitionSlope);
    const wetToDrainage = reach(drainage - p, drainageSlope - scanningSlope);
    const dryToDrainage = reach(drainage - p, scanningSlope - drainageSlope);
    const dryToImbibition = reach(p - imbibition, imbibitionSlope - scanningSlope);
    const stiffness = scanningSlope + drag;
    column.pScan[i] = p;
    column.gScan[i] = 1 / stiffness;
    column.pWet[i] = p - stiffness * Math.min(wetToImbibition, wetToDrainage);
    column.gWet[i] = 1 / ((wetToImbibition <= wetToDrainage ? imbibitionSlope : drainageSlope) + drag);
    column.pDry[i] = p + stiffness * Math.min(dryToDrainage, dryToImbibition);
    column.gDry[i] = 1 / ((dryToDrainage <= dryToImbibition ? drainageSlope : imbibitionSlope) + drag);
  };
};
