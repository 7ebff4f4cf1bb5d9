import type { Model } from "../model/model.ts";
import type { Units } from "../model/scales.ts";
import type { Case, Halves } from "./interface.ts";
import { solveTheory, type InterfaceState } from "./limit.ts";
import { criticalPair, inflections, tangentPoint, twin } from "./points.ts";
import { theoryNotes } from "./wording.ts";
import { exactProfile, type Wave } from "./waves.ts";

/** The saturations that the paper's constructions name. Those that do not exist are null. */
export interface Points {
  /** S_M */
  peak: number;
  /** S_1, S_2 */
  inflections: number[];
  /** S̄_T and S̄_B */
  tangentTop: number | null;
  tangentBottom: number | null;
  /** The saturations across the peak with the same flux: Š_T and Ŝ(S_B). */
  twinTop: number | null;
  twinBottom: number | null;
  /** S_* and S^*, with their common pressure and flux. */
  lowerStar: number | null;
  upperStar: number | null;
  starPressure: number | null;
  starFlux: number | null;
}

export interface Prediction {
  /** Null where the theory makes no prediction; `notes` then says why. */
  case: Case | null;
  frozen: Halves | null;
  points: Points;
  waves: Wave[];
  interface: InterfaceState | null;
  samples: { xi: number; S: number | null }[];
  units: Units | null;
  notes: string[];
}

export function pointsOf({ fluids, initial: { step } }: Model): Points {
  const { flux } = fluids;
  const pair = flux.singlePeak ? criticalPair(fluids) : null;
  const from = (half: "top" | "bottom", construct: typeof twin): number | null =>
    step && flux.singlePeak ? construct(flux, step[half].S) : null;
  return {
    peak: flux.peak,
    inflections: inflections(flux),
    tangentTop: from("top", tangentPoint),
    tangentBottom: from("bottom", tangentPoint),
    twinTop: from("top", twin),
    twinBottom: from("bottom", twin),
    lowerStar: pair?.lower ?? null,
    upperStar: pair?.upper ?? null,
    starPressure: pair?.pressure ?? null,
    starFlux: pair?.flux ?? null,
  };
}

export function predictModel(model: Model, xi: readonly number[]): Prediction {
  const theory = solveTheory(model);
  const { limit } = theory;
  const profile = limit && exactProfile(model.fluids.flux, limit);
  return {
    case: limit?.case ?? null,
    frozen: limit?.frozen ?? null,
    points: pointsOf(model),
    waves: limit?.waves ?? [],
    interface: limit?.interface ?? null,
    samples: xi.map((at) => ({ xi: at, S: profile ? profile(at) : null })),
    units: model.scales.units,
    notes: [...theoryNotes(model, theory), ...model.fluids.capillary.notes],
  };
}
