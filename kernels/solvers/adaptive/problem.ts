import { uniformFlux } from "../../discretisation/faceFlux.ts";
import { gradedTableOf } from "../../discretisation/gradedTable.ts";
import { meshUnits, type Outermost, scale, type Scaled } from "../../discretisation/meshUnits.ts";
import { propertiesAt, type RockTable } from "../../discretisation/rockTable.ts";
import type { WaveScales } from "../../discretisation/waveScales.ts";
import { carries } from "../../model/flow.ts";
import { descentsOf, junctionsOf } from "../../model/jumps.ts";
import { isEndless, type Model, rockAt, sinking, traps } from "../../model/model.ts";
import { clamp, extent, type RealFunction } from "../../numbers.ts";
import type { Side } from "../../physics/boundaryConditions.ts";
import { LIMITS } from "../../scenario/limits.ts";

/** How finely a run is resolved, in mesh units. */
export interface Resolution {
  /** The error in S that the cells and the steps aim at. */
  tolerance: number;
  /** The width of the cells at a junction. */
  finest: number;
  /** Away from junctions, no cell is thinner than this. */
  minWidth: number;
  /** But within a front that may overshoot, cells may be as thin as this. */
  inFronts: number;
}

/** For a step as high as the paper's, and less in proportion for a lower one, down to `FAINTEST` of it. */
const TOLERANCE = 2.4e-4;
const USUAL_HEIGHT = 0.7;
const FAINTEST = 0.01;
/**
 * Cells to a front's width at a junction. A frozen layer converges at first order in them. With trapping,
 * thinner ones fill up and shut one by one.
 */
const FINEST = { expanding: 1000, following: 300, trapping: 30 };
/** In widths of a front. */
const MIN_WIDTH = { anywhere: 0.02, inFronts: 0.25 };
/**
 * A mesh that follows fronts resolves none thinner than the length that the waves visit, over this. Where
 * cells carry a history, or a column has many segments and so many fronts, it can afford only the fewer.
 */
const THIN_CELLS_ACROSS = { fewest: 5000, inAll: 40_000 };
/** A column shorter than this many fronts' widths never holds a whole front. */
const SHORTEST_COLUMN = 10;
/** Cells to the length in which a continuous start falls by 0.1. Hysteresis would take fewer for a jump. */
const CELLS_TO_DESCENT = 4;
/** In widths of a usual front: where the ends of an expanding mesh start. */
const FAR_AWAY = 1e4;

/** In widths of a front: how far the fastest wave goes before the waves are self-similar. */
export const FORMING = 10;
/** Speeds are smoothed over this share of a front's width. At ten widths, fronts slip from their cells. */
const TWO_FLUIDS = { smoothing: 0.5, forming: 1, spatialShare: 1 };
/**
 * A soil is read point by point, to four digits, and while its front still forms. Its fronts are as steep as its
 * thinnest, and may cross the column within a few usual widths.
 */
const SOIL = { smoothing: 0.15, forming: 0.01, spatialShare: 0.2, frontsAcross: 30 };

/**
 * Under weather a soil has hundreds of shallow fronts, and nearly all of its error is that of the steps. So past this
 * many periods its cells widen as the root of their number, up to `coarsest` times. Its steps and its backlash keep their tolerance.
 */
const WEATHER = { periods: 8, coarsest: 3 };

/** A part of the column within one rock and on one side of x = 0. */
export interface Segment {
  from: number;
  to: number;
  rock: RockTable;
  /** Whether S or the rock jumps at its top. */
  junction: boolean;
  /** If the start falls steeply at its top: the width of cells that resolves that. */
  steepStart?: number;
  /** The initial pressure that was asked for. */
  pressure: number;
}

/** All that the adaptive solver is told. Its unit of length is the width of the thinnest fronts. */
export interface AdaptiveProblem extends Scaled {
  segments: Segment[];
  saturation: RealFunction;
  /** Where the initial profile has corners. */
  kinks: number[];
  /** Every wave starts at x = 0 in an endless column, so the mesh can expand with them. */
  expands: boolean;
  /** Whether τ is large enough that a front may overshoot. */
  overshoots: boolean;
  /** Whether what an end passes ever depends on the cell beside it. */
  driven: Record<Side, boolean>;
  /** The width of a usual front. */
  usualWidth: number;
  /** Of the column at the start. */
  length: number;
  /** The width of the fronts that the faces follow, and the length over which their speeds are smoothed. */
  frontWidth: number;
  smoothingLength: number;
  /** The time before which the steps need not be short beside t. */
  formingTime: number;
  /** The share of the tolerance that the cells' widths aim at. */
  spatialShare: number;
  /** Whether any rock traps or any law has memory, and the move in S that a law need not hear of: see history.ts. */
  hasHistory: boolean;
  backlash: number;
  asked: Resolution;
  /** How many times finer than usual that is. */
  refinement: number;
  /** How many times coarser weather has made it than the plan asked. */
  coarsening: number;
  /** The initial S at the two ends, which they take in as they move. */
  beyond: [number, number];
  /** What S cannot leave. */
  bounds: [number, number];
  endTime: number;
}

export function adaptiveProblem(
  original: Model,
  plan: WaveScales & { halfLength: number; refinement: number },
): AdaptiveProblem {
  const model = sinking(original);
  const { initial, flow, layers } = model;
  const coarsening = flow.richards
    ? clamp(Math.sqrt(flow.periods.length / WEATHER.periods), 1, WEATHER.coarsest)
    : 1;
  const refinement = plan.refinement / coarsening;
  const units = meshUnits(model, plan.width, plan.topSpeed);
  const scaled = (x: number): number => x / units.length;
  const expands = isEndless(model);
  const usualWidth = scaled(plan.usualWidth);
  const endTime = model.endTime / units.time;
  const halfLength = expands ? FAR_AWAY * usualWidth : scaled(plan.halfLength);
  const saturation = (x: number): number => initial.saturation(x * units.length);

  const junctions = junctionsOf(model, plan.halfLength);
  // A short run, or a short column, never forms a whole front.
  const smallest = Math.min(1, Math.sqrt(endTime), halfLength / SHORTEST_COLUMN);
  const steep = new Map(
    descentsOf(model, plan.halfLength)
      .map(
        ({ x, length }) =>
          [x, Math.max(scaled(length) / CELLS_TO_DESCENT, MIN_WIDTH.anywhere * smallest)] as const,
      )
      .filter(([, width]) => width < (2 * halfLength) / THIN_CELLS_ACROSS.fewest)
      .slice(0, LIMITS.jumps),
  );
  const places = [...new Set([-Infinity, 0, ...junctions, ...steep.keys(), Infinity])].sort((a, b) => a - b);
  const segments = places.slice(0, -1).map((from, n) => ({
    from: Math.max(scaled(from), -halfLength),
    to: Math.min(scaled(places[n + 1]), halfLength),
    rock: gradedTableOf(rockAt(model, from), units, carries(flow) || traps(model)),
    junction: junctions.includes(from),
    steepStart: steep.get(from),
    pressure: (from < 0 ? initial.topPressure : initial.bottomPressure) / units.pressure,
  }));

  const beyond: [number, number] = [saturation(-halfLength), saturation(halfLength)];
  const range = extent(beyond);
  const staysBetween =
    expands && layers.length === 1 && model.rock.law.name === "none" && !traps(model) && model.tau === 0;
  const height =
    expands && layers.length === 1 ? clamp((range[1] - range[0]) / USUAL_HEIGHT, FAINTEST, 1) : 1;
  const plain = !traps(model) && segments.every(({ rock }) => rock.law.memory === 0);
  const across = Math.max(THIN_CELLS_ACROSS.fewest, plain ? THIN_CELLS_ACROSS.inAll / segments.length : 0);
  const visited =
    2 *
    Math.min(halfLength, (initial.step && flow.ends !== "driven" ? segments.length - 1 : Infinity) * endTime);
  const beside = (rock: RockTable, S: number): Outermost["top"] => ({
    rock,
    initialFlux: ({ total, gravity }) => uniformFlux(propertiesAt(rock, S), total, gravity),
  });
  const tolerance = (TOLERANCE * height) / refinement ** 2;
  const scales = flow.richards ? SOIL : TWO_FLUIDS;
  const frontWidth = flow.richards ? Math.min(1, (2 * halfLength) / SOIL.frontsAcross) : usualWidth;
  const isDriven = (side: Side): boolean =>
    flow.periods.some(({ [side]: { kind } }) => !expands && kind !== "neumann");
  return {
    ...scale(model, units, 2 * halfLength, {
      top: beside(segments[0].rock, beyond[0]),
      bottom: beside(segments[segments.length - 1].rock, beyond[1]),
    }),
    driven: { top: isDriven("top"), bottom: isDriven("bottom") },
    segments,
    saturation,
    kinks: initial.kinks.map(scaled),
    expands,
    overshoots: plan.dynamic,
    usualWidth,
    length: 2 * halfLength,
    frontWidth,
    smoothingLength: scales.smoothing * frontWidth,
    formingTime: scales.forming * Math.min(FORMING * usualWidth, endTime),
    spatialShare: scales.spatialShare,
    hasHistory: !plain,
    backlash: tolerance / coarsening ** 2,
    asked: {
      tolerance,
      finest:
        smallest /
        (expands ? FINEST.expanding : traps(model) ? FINEST.trapping : FINEST.following) /
        refinement,
      minWidth: Math.max(MIN_WIDTH.anywhere * smallest, expands ? 0 : visited / across) / refinement,
      inFronts: MIN_WIDTH.inFronts / refinement,
    },
    refinement,
    coarsening,
    beyond,
    bounds: staysBetween ? range : [0, 1],
    endTime,
  };
}
