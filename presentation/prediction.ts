import { columnOf } from "../kernels/discretisation/plan.ts";
import { isWaveless } from "../kernels/model/flow.ts";
import { isEndless, type Model, rocksBeside, rocksOf } from "../kernels/model/model.ts";
import { type Units, withUnit } from "../kernels/scenario/scales.ts";
import { inflections, tangentPoint } from "../kernels/theory/convexity.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import type { Case, Which } from "../kernels/theory/interface.ts";
import type { InterfaceState } from "../kernels/theory/limit.ts";
import { conjugate, criticalPair, hasPair } from "../kernels/theory/points.ts";
import { movingShocksAt } from "../kernels/theory/shocksAt.ts";
import { type FrozenLayer, solveTheory } from "../kernels/theory/theory.ts";
import { exactProfile, type Shock, type Wave } from "../kernels/theory/waves.ts";
import { allDoubts, type Course, courseOf, describeSteps, UNTRACKED } from "./sentences/course.ts";
import { theoryDoubts } from "./sentences/limit.ts";
import { describeFronts, describeOrigin } from "./sentences/observed.ts";
import { describeSimilarity } from "./sentences/similarity.ts";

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
  interface: (InterfaceState & Partial<Pick<FrozenLayer, "pressureStep" | "uncertainty">>) | null;
  samples: { xi: number; S: number | null }[];
  units: Units | null;
  notes: string[];
  /** What happens and when, for any column but one step in an open one. */
  course?: Course;
  /** With it, in the observed limit: the tallest moving shocks at each of the scenario's times. */
  fronts?: (Shock & { t: number; x: number })[];
  /** Of a level column. `samples` are then at x/√t, and the flux at x = 0 is that of the last time. */
  similarity?: {
    /** Each place from which a profile spreads, with S on its sides and the volume that has gone past it over √t. */
    sources: {
      x: number;
      above: number | null;
      below: number | null;
      pressure: number | null;
      sorptivity: number;
    }[];
    /** When it stops holding, or null if it never does. */
    until: number | null;
  };
}

/** Those that belong to no half are for the rock below x = 0. */
export function pointsOf(model: Model): Points {
  const { step } = model.initial;
  const rocks = rocksBeside(model);
  const flux = isWaveless(model.flow) ? rocks.bottom.mobility : rocks.bottom.flux;
  const pair = hasPair(rocks.bottom.flux) && rocks.top === rocks.bottom ? criticalPair(rocks.bottom) : null;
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

type Findings = Omit<Prediction, "points" | "units">;

function ofLevelColumn(model: Model, xi: readonly number[]): Findings {
  const { similarity = "" } = forecastOf(model, columnOf(model));
  const absent = {
    case: null,
    frozen: null,
    waves: [],
    interface: null,
    samples: xi.map((at) => ({ xi: at, S: null })),
  };
  if (typeof similarity === "string") return { ...absent, notes: [describeSimilarity(model, similarity, 0)] };
  const { sources, until, evolution } = similarity;
  const middle = sources.find(({ x }) => x === 0);
  // The samples count from x = 0, or from the first source if nothing spreads from there.
  const t = Math.min(model.endTime, until);
  const profile = evolution.profileAt(t);
  return {
    ...absent,
    interface:
      middle?.above && middle.below
        ? {
            flux: middle.sorptivity / (2 * Math.sqrt(model.endTime)),
            above: middle.above.edge,
            below: middle.below.edge,
            pressure: middle.pressure,
          }
        : null,
    samples: xi.map((at) => ({ xi: at, S: profile?.((middle ?? sources[0]).x + at * Math.sqrt(t)) ?? null })),
    notes: [
      describeSimilarity(model, similarity, 0),
      `This is the similarity solution in x/√t${model.tau > 0 ? ", which a run with τ > 0 nears as t grows" : ""}.`,
      ...(until < model.endTime
        ? [
            `It holds until t = ${withUnit(until, model.scales.units?.time)}, when it meets an end, another profile or a change.`,
          ]
        : []),
    ],
    similarity: {
      sources: sources.map(({ x, above, below, pressure, sorptivity }) => ({
        x,
        above: above?.edge ?? null,
        below: below?.edge ?? null,
        pressure,
        sorptivity: model.scales.pores * sorptivity,
      })),
      until: until < Infinity ? until : null,
    },
  };
}

function ofWaves(model: Model, xi: readonly number[]): Findings {
  const theory = solveTheory(model);
  const { observed } = theory;
  const column = isEndless(model) ? null : columnOf(model);
  const forecast = forecastOf(model, column ?? { halfLength: 1 });
  const tracked = column && forecast.tracked();
  const limit = column && forecast.riemannUntil < 0 ? null : theory.limit;
  const profile = limit && exactProfile(limit);
  const until = limit ? forecast.riemannUntil : Infinity;
  const { times } = model.scenario;
  const fronts = (limit ? [0, ...times] : times).map((t) => describeFronts(model, forecast, t)).find(Boolean);
  const { pressureStep = 0, uncertainty = { flux: 0, S: 0 } } = observed?.layer ?? {};
  const doubts = column
    ? allDoubts(model, forecast, column)
    : limit
      ? theoryDoubts(model)
      : [`There is no prediction: ${theory.noPrediction}.`];
  const origin =
    describeOrigin(model, Boolean(fronts)) || (doubts.length === 0 && "The observed limit is the paper's.");
  return {
    case: limit?.case ?? null,
    frozen: limit?.frozen ?? null,
    waves: limit?.waves ?? [],
    interface: limit && { ...limit.interface, ...(observed && { pressureStep, uncertainty }) },
    samples: xi.map((at) => ({ xi: at, S: profile ? profile(at) : null })),
    notes: [
      ...(observed ? [fronts, origin].filter((note) => typeof note === "string") : []),
      ...doubts,
      ...(until < model.endTime
        ? [
            `These are the waves of x = 0. They hold until t = ${withUnit(until, model.scales.units?.time)}, when one meets an end, another boundary or another wave.`,
          ]
        : []),
      ...(column ? [tracked ? describeSteps(tracked) : UNTRACKED] : []),
    ],
    ...(column && tracked && { course: courseOf(model, column.halfLength, tracked) }),
    ...(tracked &&
      observed && {
        fronts: times.flatMap((t) =>
          movingShocksAt(model, forecast, t).map(({ shock, x }) => ({ t, x, ...shock })),
        ),
      }),
  };
}

/** The model's limit: the paper's, or in the same shape the observed one. */
export function predictModel(model: Model, xi: readonly number[]): Prediction {
  const {
    case: kind,
    frozen,
    notes,
    ...rest
  } = (isWaveless(model.flow) ? ofLevelColumn : ofWaves)(model, xi);
  return {
    case: kind,
    frozen,
    points: pointsOf(model),
    ...rest,
    units: model.scales.units,
    notes: [...notes, ...new Set(rocksOf(model).flatMap(({ capillary }) => capillary.notes))],
  };
}
