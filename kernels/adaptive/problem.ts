import { endsOf } from "../model/ends.ts";
import { sinking, traps, type Model } from "../model/model.ts";
import { clamp, extent, midpoints, type RealFunction } from "../numbers.ts";
import { expands as canExpand, thinnestStillCell } from "../run/plan.ts";
import { meshUnits, type Scaled } from "../run/scaled.ts";
import type { WaveScales } from "../run/waveScales.ts";
import { smoothRock, type SmoothRock } from "./rock.ts";

/** How finely a run is resolved, in mesh units. */
export interface Resolution {
  /** The error in S that the cells and the steps aim at. */
  tolerance: number;
  /** The width of the cells at x = 0. */
  finest: number;
  /** Away from boundaries, no cell is thinner than this, nor than the share `spread` of its |x|. */
  floor: number;
  spread: number;
  /** The share of its usual width that the still zone about x = 0 keeps. */
  stillness: number;
}

const TOLERANCE = 2.4e-4;

/** A part of the column within one rock and on one side of x = 0. */
interface Stretch {
  from: number;
  to: number;
  rock: SmoothRock;
  /** The initial pressure that was asked for. */
  pressure: number;
}

/** All that the adaptive solver is told. Its unit of length is the width of the thinnest fronts. */
export interface AdaptiveProblem extends Scaled {
  stretches: Stretch[];
  saturation: RealFunction;
  /** Where the initial profile has corners. */
  kinks: number[];
  /** Every wave starts at x = 0 in an endless column, so the mesh can expand with them. */
  expands: boolean;
  /** Whether a front may overshoot. */
  dynamic: boolean;
  /** Whether S or the rock jumps at x = 0. */
  jumpsAtOrigin: boolean;
  /** The width of a usual front. */
  usualWidth: number;
  asked: Resolution;
  /** How many times finer than usual that is. */
  refinement: number;
  /** The width of the cells on a boundary other than x = 0. */
  finestOnBoundary: number;
  /** The initial S at the two ends, which they take in as they move. */
  beyond: [number, number];
  /** What S cannot leave. */
  bounds: [number, number];
  endTime: number;
}

/** Whether S may jump between two neighbouring cells, which are in these stretches. */
export function isBoundary(
  { stretches, jumpsAtOrigin }: AdaptiveProblem,
  above: number,
  below: number,
): boolean {
  return above !== below && (jumpsAtOrigin || stretches[below].from !== 0);
}

export function adaptiveProblem(
  original: Model,
  plan: WaveScales & { halfLength: number },
  refinement = 1,
): AdaptiveProblem {
  const model = sinking(original);
  const { initial, closed, layers } = model;
  const units = meshUnits(model, plan.width, plan.topSpeed);
  const scaled = (x: number): number => x / units.length;
  const expands = canExpand(model);
  const usualWidth = scaled(plan.usualWidth);
  const endTime = model.endTime / units.time;
  const halfLength = expands ? 1e4 * usualWidth : scaled(plan.halfLength);
  const saturation = (x: number): number => initial.saturation(x * units.length);

  const stretches = layers.flatMap(({ from, to, rock }) =>
    [
      { from: Math.max(scaled(from), -halfLength), to: Math.min(scaled(to), 0), asked: initial.topPressure },
      {
        from: Math.max(scaled(from), 0),
        to: Math.min(scaled(to), halfLength),
        asked: initial.bottomPressure,
      },
    ]
      .filter((part) => part.from < part.to)
      .map(({ asked, ...part }) => ({
        ...part,
        rock: smoothRock(rock, units),
        pressure: asked / units.pressure,
      })),
  );

  const range = extent(midpoints(-halfLength, halfLength, initial.step ? 2 : 2000).map(saturation));
  const staysBetween =
    expands && layers.length === 1 && model.rock.law.name === "none" && !traps(model) && model.tau === 0;
  const height = expands && layers.length === 1 ? clamp((range[1] - range[0]) / 0.7, 0.01, 1) : 1;
  // A short run, or a short column, never forms a whole front.
  const smallest = Math.min(1, Math.sqrt(endTime), halfLength / 10);
  return {
    units,
    tau: model.tau / (units.pressure * units.time),
    closed,
    traps: traps(model),
    ends: endsOf(model, (side) =>
      side === "top"
        ? stretches[0].rock.flux.value(saturation(-halfLength))
        : stretches[stretches.length - 1].rock.flux.value(saturation(halfLength)),
    ),
    stretches,
    saturation,
    kinks: initial.kinks.map(scaled),
    expands,
    dynamic: plan.dynamic,
    jumpsAtOrigin: initial.step !== null || layers.some(({ from }) => from === 0),
    usualWidth,
    asked: {
      tolerance: (TOLERANCE * height) / refinement ** 2,
      // A frozen layer converges at first order in these cells.
      finest: smallest / 1000 / refinement,
      floor: Math.max(0.02 * smallest, scaled(thinnestStillCell(model, plan))) / refinement,
      spread: 0,
      stillness: 1,
    },
    refinement,
    finestOnBoundary: smallest / 10 / refinement,
    beyond: [saturation(-halfLength), saturation(halfLength)],
    bounds: staysBetween ? range : [0, 1],
    endTime,
  };
}
