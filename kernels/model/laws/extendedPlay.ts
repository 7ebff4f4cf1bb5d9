import type { HysteresisLaw } from "./law.ts";

/** Extended play-type hysteresis: scanning curves are the lines p + slope · S = const. */
export const extendedPlay: HysteresisLaw = {
  title: "Extended play",
  freezes: false,
  scanningCurve:
    ({ scanningSlope }, start) =>
    (S) =>
      start.p - scanningSlope * (S - start.S),
};
