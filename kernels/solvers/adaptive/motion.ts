import { clamp } from "../../numbers.ts";
import type { Cells } from "./cells.ts";
import type { AdaptiveProblem } from "./problem.ts";

// How fast each face of the mesh moves. A front that takes its cells along needs no short steps.

/** In widths of a front: the zone that holds still about a junction, so that nothing frozen there is smeared. */
const STILL_ZONE = 3;
/** In widths of a front: how far the fastest wave goes before the waves are self-similar. */
const FORMING = 10;
/** In top wave speeds. Faster ends would only make cells so wide that their rounding showed in the mass. */
const FASTEST_END = 20;
/** In top wave speeds. Where S is nearly level, the speed of a level says nothing, and can be anything. */
const FASTEST_LEVEL = 4;
/** In widths of a front: the length over which the speeds are smoothed. At ten, fronts slip from their cells. */
const SMOOTHING = { usual: 0.5, soil: 0.15 };
/** Under Richards' equation a front counts as no wider than the column over this. */
const SOIL_FRONTS = 30;
/** The most that a cell's width may change in a step, as a share of it. */
const GREATEST_STRAIN = 0.15;

/** Every wave of one step in an endless column stands still in x/t. So the faces beyond the still zone move at that. */
function expand(
  { usualWidth }: AdaptiveProblem,
  { count, faces }: Cells,
  t: number,
  speeds: Float64Array,
): void {
  const age = Math.max(t, FORMING * usualWidth);
  const stillZone = STILL_ZONE * usualWidth * (age / usualWidth) ** 0.25;
  for (let f = 0; f <= count; f++) {
    const ramp = clamp(Math.abs(faces[f]) / stillZone - 1, 0, 1);
    speeds[f] = ramp * ramp * (3 - 2 * ramp) * clamp(faces[f] / age, -FASTEST_END, FASTEST_END);
  }
}

/**
 * In any other column each front carries its own cells. With c the speed of the level S at a face, the speeds v
 * minimise Σ |ΔS| (v − c)² + ℓ Σ (Δv)²/width, and are 0 near the ends of each segment: a tridiagonal system.
 */
function follow(
  problem: AdaptiveProblem,
  cells: Cells,
  lastDt: number,
  speeds: Float64Array,
  shares: Float64Array,
): void {
  const { count, faces, facesBefore, S, before, segment } = cells;
  const { richards, usualWidth } = problem;
  // A soil's fronts are as steep as its thinnest, and may cross the column within a few usual widths.
  const usual = richards ? Math.min(1, (faces[count] - faces[0]) / SOIL_FRONTS) : usualWidth;
  speeds[0] = speeds[count] = shares[0] = 0;
  for (let f = 1; f < count; f++) {
    const { from, to } = problem.segments[segment[f]];
    const floor = Math.min(cells.floor[f - 1], cells.floor[f]);
    const front = Math.max(usual, floor);
    const smoothing = Math.max(SMOOTHING[richards ? "soil" : "usual"] * front, SMOOTHING.usual * floor);
    if (lastDt === 0 || Math.min(faces[f] - from, to - faces[f]) <= STILL_ZONE * front) {
      speeds[f] = shares[f] = 0;
      continue;
    }
    const jump = S[f] - S[f - 1];
    const change = (S[f] - before[f] + (S[f - 1] - before[f - 1])) / 2;
    const slip = jump === 0 ? 0 : (change * (faces[f + 1] - faces[f - 1])) / (2 * jump);
    const level = clamp((faces[f] - facesBefore[f] - slip) / lastDt, -FASTEST_LEVEL, FASTEST_LEVEL);
    const above = smoothing / (faces[f] - faces[f - 1]);
    const below = smoothing / (faces[f + 1] - faces[f]);
    const pivot = Math.abs(jump) + below + above * (1 - shares[f - 1]);
    shares[f] = below / pivot;
    speeds[f] = (Math.abs(jump) * level + above * speeds[f - 1]) / pivot;
  }
  for (let f = count - 1; f > 0; f--) speeds[f] += shares[f] * speeds[f + 1];
}

/** Finds the speed of each face, and returns the longest step that they allow. */
export function findSpeeds(
  problem: AdaptiveProblem,
  cells: Cells,
  { t, lastDt }: { t: number; lastDt: number },
  speeds: Float64Array,
  scratch: Float64Array,
): number {
  if (problem.expands) {
    expand(problem, cells, t, speeds);
    return Infinity;
  }
  follow(problem, cells, lastDt, speeds, scratch);
  const { count, faces } = cells;
  let strainRate = 0;
  for (let i = 0; i < count; i++)
    strainRate = Math.max(strainRate, Math.abs(speeds[i + 1] - speeds[i]) / (faces[i + 1] - faces[i]));
  return GREATEST_STRAIN / problem.refinement / strainRate;
}
