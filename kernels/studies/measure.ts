import { cellAt, centreOf, type Mesh } from "../run/mesh.ts";
import type { Setup, Snapshot } from "../run/run.ts";

// Everything here is read off the run. None of it may consult the theory, which it is compared with.

export interface MeasuredInterface {
  above: number;
  below: number;
  pressure: number;
  flux: number;
}

/** In front widths: how thick a layer beside x = 0 may be. */
const THICKEST_LAYER = 40;

/**
 * Hysteresis keeps what the start did to the cells beside x = 0, as a layer of width O(δ). The state
 * beyond it is where the profile stops flattening, on the way out from the cell `start`.
 */
function beyondLayer({ model, plan }: Setup, S: Float64Array, start: number, step: number): number {
  const thickest =
    model.fluids.law === "none" ? 0 : Math.min(THICKEST_LAYER / plan.peclet, plan.cells / 20 - 2);
  const slope = (i: number): number => Math.abs(S[i + step] - S[i]);
  let i = start;
  while (Math.abs(i - start) < thickest && slope(i + step) < slope(i)) i += step;
  return S[i];
}

/** The states on the two sides of x = 0, and what passes between the cells that meet there. */
export function measureInterface(setup: Setup, { S, p }: Snapshot): MeasuredInterface {
  const { model, plan } = setup;
  const below = plan.cells / 2;
  const above = below - 1;
  const { h } = model.fluids.flux;
  return {
    above: beyondLayer(setup, S, above, -1),
    below: beyondLayer(setup, S, below, 1),
    pressure: (p[above] + p[below]) / 2,
    flux: ((h(S[above]) + h(S[below])) / 2) * (1 + (model.delta * (p[below] - p[above])) / plan.dx),
  };
}

/** Whether a cell's pressure lies well between the main curves. */
export function isUndetermined({ model }: Setup, { S, p }: Snapshot, i: number): boolean {
  const { imbibition, drainage } = model.fluids.capillary;
  const share = (p[i] - imbibition(S[i])) / (drainage(S[i]) - imbibition(S[i]));
  return share > 0.01 && share < 0.99;
}

/** Whether cells beside x = 0 are held between the main curves, away from the state beyond them. */
export function hasFrozenLayer(
  setup: Setup,
  snapshot: Snapshot,
  { above, below }: MeasuredInterface,
): boolean {
  const middle = setup.plan.cells / 2;
  const held = (i: number, beyond: number): boolean =>
    isUndetermined(setup, snapshot, i) && Math.abs(snapshot.S[i] - beyond) > 2e-3;
  return held(middle - 2, above) || held(middle + 1, below);
}

/** A stretch of steep profile between two gentle ones. */
export interface MeasuredFront {
  /** Where S is half-way between the two sides. */
  position: number;
  above: number;
  below: number;
  /** The distance between the points where S has gone 10% and 90% of the way. */
  width: number;
  speed: number;
}

/** A front ends where its slope has fallen to this share of the steepest. */
const FOOT = 1e-3;
const LEAST_HEIGHT = 5e-3;
/** Cells beside x = 0 that belong to the stationary shock. */
const CLEARANCE = 2;

/** Where S passes `level`, looking outward from the cell `start`. */
function crossing(mesh: Mesh, S: Float64Array, level: number, start: number): number {
  for (let reach = 0; reach < S.length; reach++) {
    for (const i of [start + reach, start - reach]) {
      if (i < 0 || i + 1 >= S.length || S[i] === S[i + 1] || (S[i] - level) * (S[i + 1] - level) > 0)
        continue;
      return centreOf(mesh, i) + (mesh.dx * (level - S[i])) / (S[i + 1] - S[i]);
    }
  }
  return NaN;
}

/**
 * Walks from the steepest face of a front to its foot. Beside a rarefaction the slope never falls that
 * far, and the front ends where the slope stops falling as a front's tail does: by a fixed factor a width.
 */
function footOf(slope: (i: number) => number, steepest: number, step: number, bound: number): number {
  const peak = slope(steepest);
  let halfWidth = 0;
  let i = steepest;
  for (; i !== bound && slope(i) / peak > FOOT; i += step) {
    if (halfWidth === 0 && slope(i) / peak < 0.5) halfWidth = Math.abs(i - steepest);
    const behind = i - step * halfWidth;
    if (halfWidth > 0 && Math.abs(i - steepest) >= 2 * halfWidth && slope(i) / slope(behind) > 0.75) break;
  }
  return i;
}

/**
 * The steepest front in each half of the column. Its speed is how far its middle level has moved since
 * an earlier snapshot.
 */
export function measureFronts(mesh: Mesh, earlier: Snapshot, later: Snapshot): MeasuredFront[] {
  const { S } = later;
  const slope = (i: number): number => S[i + 1] - S[i];
  const middle = mesh.cells / 2;
  return [
    [0, middle - 1 - CLEARANCE],
    [middle - 1 + CLEARANCE, mesh.cells - 2],
  ].flatMap(([from, to]) => {
    let steepest = from;
    for (let i = from; i <= to; i++) {
      const crest =
        i > from && i < to && Math.abs(slope(i)) >= Math.max(Math.abs(slope(i - 1)), Math.abs(slope(i + 1)));
      if (crest && (steepest === from || Math.abs(slope(i)) > Math.abs(slope(steepest)))) steepest = i;
    }
    if (steepest === from || slope(steepest) === 0) return [];
    const above = S[footOf(slope, steepest, -1, from)];
    const below = S[footOf(slope, steepest, 1, to) + 1];
    if (Math.abs(above - below) < LEAST_HEIGHT) return [];
    const at = (share: number, field = S, start = steepest): number =>
      crossing(mesh, field, above + share * (below - above), start);
    const position = at(0.5);
    const guess = Math.round(middle + ((steepest - middle) * earlier.t) / later.t);
    const speed = (position - at(0.5, earlier.S, guess)) / (later.t - earlier.t);
    return Number.isFinite(speed)
      ? [{ position, above, below, width: Math.abs(at(0.9) - at(0.1)), speed }]
      : [];
  });
}

/** Where the profile passes `level` near x. */
export function locateLevel(mesh: Mesh, S: Float64Array, level: number, x: number): number {
  return crossing(mesh, S, level, cellAt(mesh, x));
}
