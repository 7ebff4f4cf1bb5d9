import type { HysteresisLaw } from "./law.ts";

/** No hysteresis: p = p_i(S) − τ S_t. This is the equilibrium model at τ = 0, and dynamic capillarity above. */
export const none: HysteresisLaw = {
  title: "None",
  freezes: false,
  scanningCurve: ({ imbibition }) => imbibition,
};
