import { cellAt, centreOf, faceOf, widthOf, type Grid } from "../discretisation/grid.ts";
import { rockAt } from "../model/model.ts";
import { interpolate, type RealFunction } from "../numbers.ts";
import type { Setup } from "../simulation/run.ts";
import { fieldAt, type Solution } from "../simulation/solution.ts";
import { forecastOf } from "../theory/evolution.ts";
import type { Evolution } from "../theory/inTime.ts";
import { findFrozenLayer } from "./measurements/frozenLayer.ts";

/** Points in each piece of an adaptive mesh's cell. A uniform mesh is read at its centres. */
const SAMPLES = 4;
/** A wide cell may hold a whole wave of the other profile. So it is halved, this often at most, wherever that bends. */
const HALVINGS = 14;
const STRAIGHT = 1e-3;
/** No piece is longer than this share of the stretch, lest a bump lie between its points. */
const LONGEST_PIECE = 1 / 500;

/** Distance always means L1: ∫ |S − other| dx, from `from` to `to`. */
export function distance(
  grid: Grid,
  S: ArrayLike<number>,
  other: RealFunction,
  [from, to] = [faceOf(grid, 0), faceOf(grid, grid.cells)],
): number {
  function within(i: number, a: number, b: number, halvings: number): number {
    const middle = (a + b) / 2;
    const bends = halvings > 0 && Math.abs(other(a) + other(b) - 2 * other(middle)) > STRAIGHT;
    if (bends || b - a > LONGEST_PIECE * (to - from))
      return within(i, a, middle, halvings - 1) + within(i, middle, b, halvings - 1);
    const share = (b - a) / SAMPLES;
    let sum = 0;
    for (let n = 0.5; n < SAMPLES; n++)
      sum += share * Math.abs(fieldAt(grid, S, a + n * share, i) - other(a + n * share));
    return sum;
  }

  let sum = 0;
  for (let i = cellAt(grid, from), last = cellAt(grid, to); i <= last; i++) {
    if ("faces" in grid) {
      const [a, b] = [Math.max(faceOf(grid, i), from), Math.min(faceOf(grid, i + 1), to)];
      if (a < b) sum += within(i, a, b, HALVINGS);
    } else {
      const x = centreOf(grid, i);
      if (x >= from && x <= to) sum += grid.dx * Math.abs(S[i] - other(x));
    }
  }
  return sum;
}

/** The distance of a run from a finer one. */
export function distanceBetween(
  { halfLength }: { halfLength: number },
  coarse: Solution,
  { grid, S }: Solution,
): number {
  const halved = !("faces" in grid) && !("faces" in coarse.grid) && grid.cells === 2 * coarse.grid.cells;
  // The centre of a halved cell is the face between its halves.
  const fine = (x: number): number =>
    halved
      ? (fieldAt(grid, S, x - grid.dx / 2) + fieldAt(grid, S, x + grid.dx / 2)) / 2
      : fieldAt(grid, S, x);
  return distance(coarse.grid, coarse.S, fine, [-halfLength, halfLength]);
}

/** A table of S against ascending x, such as a measured profile. */
export interface Profile {
  /** When it was measured, if it says. */
  t?: number;
  x: number[];
  S: number[];
}

/** The distance over the stretch of the column that the profile covers; null if that is none of it. */
export function distanceFromProfile(
  { halfLength }: { halfLength: number },
  { grid, S }: Pick<Solution, "grid" | "S">,
  profile: Profile,
): number | null {
  const [from, to] = [
    Math.max(profile.x[0], -halfLength),
    Math.min(profile.x[profile.x.length - 1], halfLength),
  ];
  return from < to ? distance(grid, S, (x) => interpolate(profile.x, profile.S, x), [from, to]) : null;
}

/** Null at a time of which the evolution says nothing. */
export function distanceFrom(
  { plan: { halfLength } }: Setup,
  { t, grid, S }: Solution,
  evolution: Evolution,
): number | null {
  const profile = evolution.profileAt(t);
  return profile && distance(grid, S, profile, [-halfLength, halfLength]);
}

export interface Distances {
  limit: number | null;
  classical: number | null;
  /** From the start: the scale by which to judge the other two. */
  moved: number;
  /** Where a frozen layer makes the run part from its limit for good, if one does. */
  layerAt: number | null;
}

export function distancesOf(setup: Setup, solution: Solution): Distances {
  const { limit, classical } = forecastOf(setup.model, setup.plan);
  const [{ saturation }, { halfLength }] = [setup.model.initial, setup.plan];
  return {
    limit: distanceFrom(setup, solution, limit),
    classical: distanceFrom(setup, solution, classical),
    moved: distance(solution.grid, solution.S, saturation, [-halfLength, halfLength]),
    layerAt: setup.model.plane ? null : findFrozenLayer(setup, solution),
  };
}

/** ∫ φ S dx, less what was there at first and what the ends have let in. */
export function massError(
  { model, plan }: Setup,
  { grid, S, passed, firstContent, plane }: Solution,
): number {
  if (plane) return plane.volumes.gained - (passed.inflow - passed.outflow);
  const { saturation } = model.initial;
  const ends = [saturation(-plan.halfLength), saturation(plan.halfLength)];
  let gained = 0;
  let lost = 0;
  for (let i = 0; i < S.length; i++) {
    const x = centreOf(grid, i);
    const start = firstContent === undefined ? saturation(x) : ends[x < 0 ? 0 : 1];
    // Compensated, so that the sum's own rounding is not reported as the kernel's.
    const term = rockAt(model, x).porosity * widthOf(grid, i) * (S[i] - start) - lost;
    const sum = gained + term;
    lost = sum - gained - term;
    gained = sum;
  }
  return gained - (firstContent ?? 0) - (passed.inflow - passed.outflow);
}
