import type { Respond } from "./law.ts";

/** A cell moves along the main curves and rests between them: `gScan` stays 0, and `pScan` plays no part. */
export const play: Respond = (column, i, tangents) => {
  column.pWet[i] = tangents.imbibition;
  column.pDry[i] = tangents.drainage;
  column.gWet[i] = 1 / (tangents.imbibitionSlope + tangents.drag);
  column.gDry[i] = 1 / (tangents.drainageSlope + tangents.drag);
};
