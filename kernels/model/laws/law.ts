import type { RealFunction } from "../../numbers.ts";
import type { Curves } from "../curves.ts";
import type { State } from "../initial.ts";

export interface Capillary extends Curves {
  /** −dp/dS on the scanning lines of extended play; 0 for other laws. */
  scanningSlope: number;
}

/** What the theory needs of a hysteresis law. Its discrete forms are in kernels/cpu/laws and wgsl/laws. */
export interface HysteresisLaw {
  title: string;
  /** Whether a point between the curves keeps its saturation, so that half a column can freeze. */
  freezes: boolean;
  /** The pressure that a point reaches by moving one way from `start` to S, before the main curves clamp it. */
  scanningCurve(capillary: Capillary, start: State): RealFunction;
}
