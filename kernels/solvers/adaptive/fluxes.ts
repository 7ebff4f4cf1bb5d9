import { boundedFraction, FACE_OVER_MEAN } from "../../physics/mobility.ts";
import { capillaryFlux, isSteep } from "./capillarity.ts";
import { isJunction } from "./problem.ts";
import type { SmoothRock } from "./rock.ts";
import { soilFlux } from "./soilFlux.ts";
import type { Step } from "./step.ts";
import { upwind } from "./upwinding.ts";

// A face passes F = u f + m (g + Δp/d) − ν ΔS, with d the distance between centres and m the interpolated h.

/** Adds u f, with the weight `upper` on the cell above. */
function addCarried(
  { period: { total }, fraction, fractionSlope, flux, byUpper, byLower }: Step,
  f: number,
  upper: number,
): void {
  const source = total > 0 ? f - 1 : f;
  const interpolated = upper * fraction[f - 1] + (1 - upper) * fraction[f];
  const bounded = boundedFraction(interpolated, fraction[source]);
  flux[f] += total * bounded;
  if (bounded !== interpolated)
    (total > 0 ? byUpper : byLower)[f] += FACE_OVER_MEAN * total * fractionSlope[source];
  else {
    byUpper[f] += upper * total * fractionSlope[f - 1];
    byLower[f] += (1 - upper) * total * fractionSlope[f];
  }
}

/**
 * Where two segments meet, S may jump. Each fluid then comes from its own upstream side, so that none
 * leaves a cell that has none, and an entry pressure holds.
 */
function junctionFlux(step: Step, f: number, upper: SmoothRock, lower: SmoothRock): void {
  const { faces, S, p, minSaturation } = step.next;
  const distance = (faces[f + 1] - faces[f - 1]) / 2;
  const drive = step.problem.gravity + (p[f] - p[f - 1]) / distance;
  const above = drive > 0 ? upper.supply(S[f - 1]) : upper.demand(S[f - 1], minSaturation[f - 1]);
  const aboveSlope = upper.slope;
  const below = drive > 0 ? lower.demand(S[f], minSaturation[f]) : lower.supply(S[f]);
  const m = Math.min(above, below);
  step.flux[f] = m * drive;
  step.conductance[f] = step.upperConductance[f] = m / distance;
  step.byUpper[f] = above < below ? aboveSlope * drive : 0;
  step.byLower[f] = above < below ? 0 : lower.slope * drive;
  if (step.period.total !== 0) addCarried(step, f, Number(step.period.total > 0));
}

function innerFlux(step: Step, f: number, rock: SmoothRock): void {
  const { h, speed, flux, byUpper, byLower } = step;
  const { faces, S, p, minSaturation } = step.next;
  const i = f - 1;
  const distance = (faces[f + 1] - faces[i]) / 2;
  if (!step.steep[f] && isSteep(step, f)) step.steep[f] = 1;
  const split = step.steep[f] === 1 && capillaryFlux(step, f, rock, distance);
  const { gravity } = step.problem;
  const drive = split ? gravity : gravity + (p[f] - p[i]) / distance;

  const upper = step.upperShare[f];
  const interpolated = upper * h[i] + (1 - upper) * h[f];
  // The non-wetting fluid leaves a cell no faster than its free part allows, or what is trapped would go too.
  const source = drive > 0 ? f : i;
  const mayRunShort = FACE_OVER_MEAN * h[source] < interpolated;
  const m = mayRunShort
    ? Math.min(interpolated, FACE_OVER_MEAN * rock.demand(S[source], minSaturation[source]))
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

  if (step.period.total !== 0) addCarried(step, f, upper);
  upwind(step, f, rock, drive);
}

/** Finds the flux through every face between two cells, and its derivatives. */
export function lineariseFaces(step: Step): void {
  const { segments, richards } = step.problem;
  const { count, segment } = step.next;
  for (let f = 1; f < count; f++) {
    const { rock } = segments[segment[f]];
    if (isJunction(step.problem, segment[f - 1], segment[f]))
      junctionFlux(step, f, segments[segment[f - 1]].rock, rock);
    else if (richards) soilFlux(step, f, rock);
    else innerFlux(step, f, rock);
  }
}
