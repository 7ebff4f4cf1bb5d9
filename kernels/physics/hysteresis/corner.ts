import type { Response } from "./law.ts";

/**
 * The response of a cell at the pressure p, from which two lines leave: `onward` along its scanning curve, and
 * `back` along a new one, each with its −dp/dS. A turn may start with a `jump` in p, across which the cell rests.
 */
export function atCorner(
  response: Response,
  wetting: boolean,
  p: number,
  jump: number,
  onward: number,
  back: number,
  relaxation: number,
): void {
  response.pScan = p;
  response.pWet = wetting ? p : p + Math.min(jump, 0);
  response.pDry = wetting ? p + Math.max(jump, 0) : p;
  response.wetSlope = wetting ? onward : back;
  response.drySlope = wetting ? back : onward;
  response.scanningCapacity = response.pWet < response.pDry ? 0 : 1 / (Math.max(onward, back) + relaxation);
}
