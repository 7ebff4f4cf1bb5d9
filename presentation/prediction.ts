import { columnOf } from "../kernels/discretisation/plan.ts";
import { isWaveless } from "../kernels/model/flow.ts";
import { isEndless, type Model, rocksBeside, rocksOf } from "../kernels/model/model.ts";
import { type Units, withUnit } from "../kernels/scenario/scales.ts";
import { inflections, tangentPoint } from "../kernels/theory/convexity.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import type { Case, Which } from "../kernels/theory/interface.ts";
import type { InterfaceState } from "../kernels/theory/limit.ts";
import type { Observed } from "../kernels/theory/observed.ts";
import { conjugate, criticalPair, hasPair } from "../kernels/theory/points.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
import { exactProfile, type Wave } from "../kernels/theory/waves.ts";
import { type Course, courseOf, describeSteps } from "./sentences/course.ts";
import { describeObserved, theoryDoubts, TOO_ROUGH } from "./sentences/limit.ts";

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
  /** Null unless the start is a step at x = 0, and where the theory makes no prediction; `notes` then says why. */
  case: Case | null;
  frozen: Which | null;
  points: Points;
  waves: Wave[];
  /** The observed limit adds the step in pressure, p below less p above, and its uncertainty. */
  interface: (InterfaceState & Partial<Pick<Observed, "pressureStep" | "uncertainty">>) | null;
  samples: { xi: number; S: number | null }[];
  units: Units | null;
  notes: string[];
  /** What happens and when, for any column but one step in an open one. */
  course?: Course;
}

/** Those that belong to no half are for the rock below x = 0. */
export function pointsOf(model: Model): Points {
  const { step } = model.initial;
  const rocks = rocksBeside(model);
  const { flux } = rocks.bottom;
  const pair = hasPair(flux) && rocks.top === rocks.bottom ? criticalPair(rocks.bottom) : null;
  const from = (half: "top" | "bottom", construct: typeof conjugate): number | null =>
    step && rocks[half].flux.singlePeak ? construct(rocks[half].flux, step[half].S) : null;
  const twinOf = (half: "top" | "bottom"): number | null => {
    const { flux: own, drive } = rocks[half];
    const unmatched = step && drive.total !== 0 && own.h(step[half].S) < Math.max(drive.total, 0);
    return hasPair(own) && !unmatched ? from(half, conjugate) : null;
  };
  return {
    peak: flux.peak,
    inflections: inflections(flux),
    tangentTop: from("top", tangentPoint),
    tangentBottom: from("bottom", tangentPoint),
    twinTop: twinOf("top"),
    twinBottom: twinOf("bottom"),
    lowerStar: pair?.lower ?? null,
    upperStar: pair?.upper ?? null,
    starPressure: pair?.pressure ?? null,
    starFlux: pair?.flux ?? null,
  };
}

/** The paper's limit, or in the same shape the observed one. */
export function predictModel(
  model: Model,
  xi: readonly number[],
  observed: Observed | null = null,
): Prediction {
  const theory = solveTheory(model);
  const column = isEndless(model) || isWaveless(model.flow) ? null : columnOf(model);
  const forecast = column && forecastOf(model, column);
  const tracked = forecast?.tracked();
  const limit = forecast && forecast.riemannUntil < 0 ? null : (observed ?? theory).limit;
  const profile = limit && exactProfile(limit);
  const until = forecast && limit ? forecast.riemannUntil : Infinity;
  const absent = !column && !limit;
  const { units } = model.scales;
  return {
    case: limit?.case ?? null,
    frozen: limit?.frozen ?? null,
    points: pointsOf(model),
    waves: limit?.waves ?? [],
    interface: limit && {
      ...limit.interface,
      ...(observed && { pressureStep: observed.pressureStep, uncertainty: observed.uncertainty }),
    },
    samples: xi.map((at) => ({ xi: at, S: profile ? profile(at) : null })),
    units,
    notes: [
      ...(observed
        ? [describeObserved(model, theory, observed)]
        : absent
          ? [`There is no prediction: ${theory.noPrediction}.`]
          : theoryDoubts(model)),
      ...(until < model.endTime
        ? [
            `These are the waves of x = 0. They hold until t = ${withUnit(until, units?.time)}, when one meets an end, another boundary or another wave.`,
          ]
        : []),
      ...(forecast ? [tracked ? describeSteps(tracked) : TOO_ROUGH] : []),
      ...new Set(rocksOf(model).flatMap(({ capillary }) => capillary.notes)),
    ],
    ...(column && tracked && { course: courseOf(model, column.halfLength, tracked) }),
  };
}
