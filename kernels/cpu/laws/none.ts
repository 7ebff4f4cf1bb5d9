import type { Respond } from "./law.ts";

/** One line serves for wetting and drying alike. */
export const none: Respond = (column, i, { imbibition, imbibitionSlope, drag }) => {
  column.pWet[i] = column.pScan[i] = column.pDry[i] = imbibition;
  column.gWet[i] = column.gScan[i] = column.gDry[i] = 1 / (imbibitionSlope + drag);
};
