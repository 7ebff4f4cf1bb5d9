import { clamp } from "../numbers.ts";
import { isJunction } from "./problem.ts";
import type { SmoothRock } from "./rock.ts";
import type { Step } from "./step.ts";

// A face passes F = m (1 + Δp/d) − ν ΔS, with d the distance between centres and m the interpolated h.

/** A face is steep past this relative change in h, this ratio in dp/dS, or this jump in S. */
const STEEP = { flux: 0.3, capillarity: 1.5, jump: 0.05 };
/** Across a larger jump, the chord of h no longer stands for the speeds at its two ends. */
const CURVED_JUMP = 0.02;
/** Across a smaller one, a chord or a mean is mostly rounding. */
const ROUNDED_JUMP = 1e-6;
/** A stationary shock is at least this high, and has under this share of the fall in p that its jump implies. */
const HELD = { jump: 1e-3, share: 0.25 };
/** A cell's h is taken as its mean, so at its face it may pass up to this many times as much. */
const FACE_OVER_MEAN = 2;

/**
 * Where two segments meet, S may jump. Each fluid then comes from its own upstream side, so that none
 * leaves a cell that has none, and an entry pressure holds.
 */
function junctionFlux(step: Step, f: number, upper: SmoothRock, lower: SmoothRock): void {
  const { faces, S, p, driest } = step.next;
  const distance = (faces[f + 1] - faces[f - 1]) / 2;
  const drive = 1 + (p[f] - p[f - 1]) / distance;
  const above = drive > 0 ? upper.supply(S[f - 1]) : upper.demand(S[f - 1], driest[f - 1]);
  const aboveSlope = upper.slope;
  const below = drive > 0 ? lower.demand(S[f], driest[f]) : lower.supply(S[f]);
  const m = Math.min(above, below);
  step.flux[f] = m * drive;
  step.conductance[f] = m / distance;
  step.byUpper[f] = above < below ? aboveSlope * drive : 0;
  step.byLower[f] = above < below ? 0 : lower.slope * drive;
}

function isSteep({ h, capillarySlope, upperShare, next: { S } }: Step, f: number): boolean {
  return (
    Math.abs(h[f] - h[f - 1]) > STEEP.flux * (h[f] + upperShare[f] * (h[f - 1] - h[f])) ||
    capillarySlope[f - 1] > STEEP.capillarity * capillarySlope[f] ||
    capillarySlope[f] > STEEP.capillarity * capillarySlope[f - 1] ||
    Math.abs(S[f] - S[f - 1]) > STEEP.jump
  );
}

/**
 * At a steep face, as at the foot of a front, capillarity takes Kirchhoff's mean ∫ h dp / Δp for its
 * mobility. The interpolated h would drive a flood into a dry cell.
 */
function capillaryFlux(step: Step, f: number, rock: SmoothRock, distance: number): boolean {
  const { S, p } = step.next;
  const { pieceSlope } = step;
  const ja = step.interval[f - 1];
  const jb = step.interval[f];
  const pressureStep = rock.imbibition.value(S[f], jb) - rock.imbibition.value(S[f - 1], ja);
  if (Math.abs(S[f] - S[f - 1]) < ROUNDED_JUMP || pressureStep === 0) return false;
  const ha = rock.flux.value(S[f - 1], ja);
  const hb = rock.flux.value(S[f], jb);
  const mean = Math.max((rock.potential(S[f], jb) - rock.potential(S[f - 1], ja)) / pressureStep, 0);
  const gradient = (p[f] - p[f - 1]) / distance;
  // The mean is of the main curve. Trapping lowers it as it does h in the cell that the non-wetting fluid leaves.
  const source = gradient > 0 ? f : f - 1;
  const main = gradient > 0 ? hb : ha;
  const free = step.h[source] < main ? step.h[source] / main : 1;
  const conductance = (step.conductance[f] = (free * mean) / distance);
  step.flux[f] = free * mean * gradient;
  // The mean must not seem to draw fluid into a cell faster than its falling pressure holds it back.
  const share = (free * gradient) / pressureStep;
  step.byUpper[f] = Math.max(
    share * rock.imbibition.slopes[ja] * (mean - ha),
    -conductance * pieceSlope[f - 1],
  );
  step.byLower[f] = Math.min(share * rock.imbibition.slopes[jb] * (hb - mean), conductance * pieceSlope[f]);
  if (free < 1) {
    const freeSlope = Math.min(step.speed[source] - free * rock.flux.slope(S[source]), 0) / main;
    (gradient > 0 ? step.byLower : step.byUpper)[f] += freeSlope * mean * gradient;
  }
  return true;
}

/** Raises ν to the least upwinding, relative to the mesh, that keeps the scheme monotone. It is 0 in resolved fronts. */
function raiseViscosity(step: Step, f: number, rock: SmoothRock, drive: number): void {
  const { h, speed, capillarySlope, viscosity, conductance } = step;
  const { faces, S, p, lag, driest } = step.next;
  const i = f - 1;
  const upper = step.upperShare[f];
  const lower = 1 - upper;
  const jump = S[f] - S[i];
  const height = Math.abs(jump);
  const slope = Math.min(capillarySlope[i], capillarySlope[f]);
  const carriedAlong = (rock.porosity * step.sweep[f]) / step.k;
  // Cells with different pasts lie on different curves, between which a short chord means nothing.
  const chord =
    height > (rock.trapped ? STEEP.jump : ROUNDED_JUMP) ? (h[f] - h[i]) / jump : (speed[i] + speed[f]) / 2;
  const drift = chord * drive - carriedAlong;
  let needed = Math.max(lower * drift, -upper * drift) - conductance[f] * slope;
  if (step.steep[f] || height > CURVED_JUMP) {
    const distance = (faces[f + 1] - faces[i]) / 2;
    needed = Math.max(
      needed,
      lower * (speed[f] * drive - carriedAlong) - (h[f] * capillarySlope[f]) / distance,
      upper * (carriedAlong - speed[i] * drive) - (h[i] * capillarySlope[i]) / distance,
    );
  }
  if (height > STEEP.jump) {
    // The two ends say nothing of h in between.
    const middle = rock.scanningFlux(S[i] + jump / 2, Math.min(driest[i], driest[f]));
    const bulge = Math.abs(2 * middle - h[i] - h[f]) - conductance[f] * Math.abs(p[f] - p[i]);
    needed = Math.max(needed, bulge / height);
  }
  if (needed <= viscosity[f]) return;
  // A jump that hysteresis holds has no fall in pressure, and must not be smeared.
  if (speed[i] < 0 && speed[f] > 0 && height > HELD.jump)
    needed *= clamp((p[i] - lag[i] - p[f] + lag[f]) / (HELD.share * slope * jump), 0, 1);
  if (needed > viscosity[f]) viscosity[f] = needed;
}

function innerFlux(step: Step, f: number, rock: SmoothRock): void {
  const { h, speed, flux, byUpper, byLower } = step;
  const { faces, S, p, driest } = step.next;
  const i = f - 1;
  const distance = (faces[f + 1] - faces[i]) / 2;
  if (!step.steep[f] && isSteep(step, f)) step.steep[f] = 1;
  const split = step.steep[f] === 1 && capillaryFlux(step, f, rock, distance);
  const drive = split ? 1 : 1 + (p[f] - p[i]) / distance;

  const upper = step.upperShare[f];
  const interpolated = upper * h[i] + (1 - upper) * h[f];
  // The non-wetting fluid leaves a cell no faster than its free part allows, or what is trapped would go too.
  const source = drive > 0 ? f : i;
  const mayRunShort = FACE_OVER_MEAN * h[source] < interpolated;
  const m = mayRunShort
    ? Math.min(interpolated, FACE_OVER_MEAN * rock.demand(S[source], driest[source]))
    : interpolated;
  if (!split) {
    flux[f] = byUpper[f] = byLower[f] = 0;
    step.conductance[f] = m / distance;
  }
  flux[f] += m * drive;
  if (m < interpolated) (drive > 0 ? byLower : byUpper)[f] += FACE_OVER_MEAN * rock.slope * drive;
  else {
    byUpper[f] += upper * speed[i] * drive;
    byLower[f] += (1 - upper) * speed[f] * drive;
  }

  raiseViscosity(step, f, rock, drive);
  const viscosity = step.viscosity[f];
  if (viscosity === 0) return;
  // Cells with different pasts fill up at different S. Upwinding must not push one past its own end.
  const jump = S[f] - S[i];
  const taker = jump > 0 ? i : f;
  const room = rock.trapped ? Math.max(rock.trapped.end(driest[taker]) - S[taker], 0) : Infinity;
  const full = room < Math.abs(jump);
  flux[f] -= viscosity * (full ? Math.sign(jump) * room : jump);
  if (!full || taker === i) byUpper[f] += viscosity;
  if (!full || taker === f) byLower[f] -= viscosity;
}

/** Finds the flux through every face, and its derivatives. */
export function lineariseFaces(step: Step): void {
  const { segments, ends } = step.problem;
  const { count, segment, S, driest } = step.next;
  for (let f = 1; f < count; f++) {
    const { rock } = segments[segment[f]];
    if (!isJunction(step.problem, segment[f - 1], segment[f])) innerFlux(step, f, rock);
    else junctionFlux(step, f, segments[segment[f - 1]].rock, rock);
  }
  const [top, bottom] = [segments[0].rock, segments[segments.length - 1].rock];
  step.flux[0] = ends.top.passes(FACE_OVER_MEAN * top.demand(S[0], driest[0]));
  step.byLower[0] = step.flux[0] < ends.top.flux ? FACE_OVER_MEAN * top.slope : 0;
  step.flux[count] = ends.bottom.passes(FACE_OVER_MEAN * bottom.supply(S[count - 1]));
  step.byUpper[count] = step.flux[count] < ends.bottom.flux ? FACE_OVER_MEAN * bottom.slope : 0;
  step.byUpper[0] = step.byLower[count] = step.conductance[0] = step.conductance[count] = 0;
}
