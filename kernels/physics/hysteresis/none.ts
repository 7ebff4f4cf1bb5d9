import { defineLaw } from "./law.ts";

/** No hysteresis: p = p_i(S) − τ S_t. This is the equilibrium model at τ = 0 (Mitra and van Duijn, eq. (1.4)), and dynamic capillarity above. */
export const none = defineLaw({
  name: "none",
  title: "None",
  help: "One curve serves for wetting and drying.",
  parameters: {},
  freezes: false,
  scanningCurve: ({ imbibition }) => imbibition,
  memory: 0,
  respond(_, { imbibition, imbibitionSlope, relaxation }, response) {
    response.pWet = response.pScan = response.pDry = imbibition;
    response.wetSlope = response.drySlope = imbibitionSlope;
    response.scanningCapacity = 1 / (imbibitionSlope + relaxation);
  },
});
