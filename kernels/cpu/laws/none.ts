import type { Respond } from "./law.ts";

/** One line serves for wetting and drying alike. */
export const none: Respond = ({ imbibition, imbibitionSlope, drag }, response) => {
  response.pWet = response.pScan = response.pDry = imbibition;
  response.wetSlope = response.drySlope = imbibitionSlope;
  response.gScan = 1 / (imbibitionSlope + drag);
};
