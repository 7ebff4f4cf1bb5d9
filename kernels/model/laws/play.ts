import type { HysteresisLaw } from "./law.ts";

/** Play-type hysteresis, τ S_t = (p_i − p)⁺ − (p − p_d)⁺: scanning curves are vertical. */
export const play: HysteresisLaw = {
  title: "Play-type",
  freezes: true,
  scanningCurve: (_, start) => (S) => (S > start.S ? -Infinity : S < start.S ? Infinity : start.p),
};
