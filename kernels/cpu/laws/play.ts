import type { Respond } from "./law.ts";

/** A cell moves along the main curves, and rests between them. */
export const play: Respond = (tangents, response) => {
  response.pWet = response.pScan = tangents.imbibition;
  response.pDry = tangents.drainage;
  response.wetSlope = tangents.imbibitionSlope;
  response.drySlope = tangents.drainageSlope;
  response.gScan = 0;
};
