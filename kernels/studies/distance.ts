import { interpolate, type RealFunction } from "../numbers.ts";
import { centreOf, type Mesh } from "../run/mesh.ts";
import type { Setup, Snapshot } from "../run/run.ts";
import { arrivalTime, holdsShock, type Theory } from "../theory/limit.ts";
import { quickProfile, type Solution } from "../theory/waves.ts";
import { hasFrozenLayer, measureInterface } from "./measure.ts";

/** Distance always means L1: ∫ |S − other| dx over the column. */
export function distance(mesh: Mesh, S: ArrayLike<number>, other: RealFunction): number {
  let sum = 0;
  for (let i = 0; i < S.length; i++) sum += Math.abs(S[i] - other(centreOf(mesh, i)));
  return sum * mesh.dx;
}

/** A table of S against ascending x, such as a measured profile. */
export interface Profile {
  x: number[];
  S: number[];
}

/** The distance over the stretch of the column that the profile covers; null if that is none of it. */
export function distanceFromProfile(mesh: Mesh, S: ArrayLike<number>, profile: Profile): number | null {
  let sum = 0;
  let covered = false;
  for (let i = 0; i < S.length; i++) {
    const x = centreOf(mesh, i);
    if (x < profile.x[0] || x > profile.x[profile.x.length - 1]) continue;
    covered = true;
    sum += Math.abs(S[i] - interpolate(profile.x, profile.S, x));
  }
  return covered ? sum * mesh.dx : null;
}

/** x/t, which at t = 0 is as far up or down as can be. */
export function similarity(x: number, t: number): number {
  return t > 0 ? x / t : Math.sign(x) * Infinity;
}

/** A closed column follows a solution only until its first wave reaches an end. */
export function holdsAt(
  solution: Solution,
  t: number,
  { closed, halfLength }: { closed: boolean; halfLength: number },
): boolean {
  return !closed || t <= arrivalTime(solution, halfLength);
}

export interface Distances {
  limit: number | null;
  classical: number | null;
  /** At the last time: a frozen layer holds the run's stationary shock away from the predicted one. */
  shifted: boolean;
}

function isShifted(setup: Setup, { limit }: Theory, snapshot: Snapshot): boolean {
  if (snapshot.t < setup.model.endTime || !holdsShock(limit)) return false;
  const sides = measureInterface(setup, snapshot);
  const { above, below } = limit.interface;
  const shift = Math.max(Math.abs(sides.above - above), Math.abs(sides.below - below));
  return shift > 1e-3 && hasFrozenLayer(setup, snapshot, sides);
}

/** Measures snapshots of one run against both solutions. */
export function distanceMeter(setup: Setup, theory: Theory): (snapshot: Snapshot) => Distances {
  const { model, plan } = setup;
  const [limit, classical] = [theory.limit, theory.classical].map((solution) => {
    if (!solution) return () => null;
    const profile = quickProfile(model.fluids.flux, solution);
    return ({ t, S }: Snapshot) =>
      holdsAt(solution, t, { ...model, ...plan })
        ? distance(plan, S, (x) => profile(similarity(x, t)))
        : null;
  });
  return (snapshot) => ({
    limit: limit(snapshot),
    classical: classical(snapshot),
    shifted: isShifted(setup, theory, snapshot),
  });
}

/** ∫ S dx, less what was there at first and what the ends have let in. */
export function massError({ model, plan, problem }: Setup, { t, S }: Snapshot): number {
  let gained = 0;
  let lost = 0;
  for (let i = 0; i < S.length; i++) {
    // Compensated, so that the sum's own rounding is not reported as the kernel's.
    const term = S[i] - model.initial.saturation(centreOf(plan, i)) - lost;
    const sum = gained + term;
    lost = sum - gained - term;
    gained = sum;
  }
  return gained * plan.dx - (problem.inflow - problem.outflow) * plan.topSpeed * t;
}
