import { bisect } from "../../numbers.ts";
import type { HysteresisLaw } from "./law.ts";

/** Reversal points that a cell remembers, its start included. One more displaces the innermost loop. */
export const MEMORY_DEPTH = 8;

/**
 * Lenhard–Parker hysteresis without trapping: a scanning curve is the main curve p_m of its direction,
 * rescaled in S to join the last two reversal points,
 *
 *     (S − S_1)/(S_2 − S_1) = (S_m(p) − S_m(p_1))/(S_m(p_2) − S_m(p_1)).
 *
 * Before any reversal the second point is the end of the main curve, S = 1 or 0.
 */
export const lenhardParker: HysteresisLaw = {
  title: "Lenhard–Parker",
  freezes: false,
  scanningCurve({ imbibition, drainage }, start) {
    const wettingFrom = bisect(0, 1, (S) => imbibition(S) <= start.p);
    const dryingFrom = bisect(0, 1, (S) => drainage(S) < start.p);
    return (S) => {
      if (S === start.S) return start.p;
      return S > start.S
        ? imbibition(1 - ((1 - wettingFrom) * (1 - S)) / (1 - start.S))
        : drainage((dryingFrom * S) / start.S);
    };
  },
};
