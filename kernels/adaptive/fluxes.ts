import { isBoundary } from "./problem.ts";
import { clamp } from "../numbers.ts";
import type { SmoothRock } from "./rock.ts";
import type { Step } from "./step.ts";

// A face passes F = m (1 + Δp/d) − ν ΔS, with d the distance between centres and m the interpolated h.

/** What `Step.steep` can say of a face. The mean is of the main curve, so it is no use where much is trapped. */
const [STEEP, NEVER] = [1, 2];

/**
 * Where two stretches meet, S may jump. Each fluid then comes from its own upstream side, so that none
 * leaves a cell that has none, and an entry pressure holds.
 */
function boundaryFlux(step: Step, f: number, upper: SmoothRock, lower: SmoothRock): void {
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

/**
 * Where h or p′ changes much from cell to cell, as at the foot of a front, capillarity takes the mean
 * ∫ h dp / Δp for its mobility. The interpolated h would drive a flood into a dry cell.
 */
function steepenFlux(step: Step, f: number, rock: SmoothRock, m: number, distance: number): boolean {
  const { S, p } = step.next;
  const ja = step.interval[f - 1];
  const jb = step.interval[f];
  const ha = rock.flux.value(S[f - 1], ja);
  const hb = rock.flux.value(S[f], jb);
  const free = rock.trapped ? (step.h[f - 1] + step.h[f]) / (ha + hb) : 1;
  const fall = rock.imbibition.value(S[f], jb) - rock.imbibition.value(S[f - 1], ja);
  if (free < 0.9) step.steep[f] = NEVER;
  if (Math.abs(S[f] - S[f - 1]) < 1e-9 || fall === 0 || free < 0.9) return false;
  const mean = Math.max((rock.potential(S[f], jb) - rock.potential(S[f - 1], ja)) / fall, 0);
  const gradient = ((free || 1) * (p[f] - p[f - 1])) / distance;
  step.flux[f] = m + mean * gradient;
  step.conductance[f] = ((free || 1) * mean) / distance;
  // The mean must not seem to draw fluid into a cell faster than its falling pressure holds it back.
  const byUpper = rock.imbibition.slopes[ja] * (mean - ha);
  const byLower = rock.imbibition.slopes[jb] * (hb - mean);
  step.byUpper[f] = Math.max((gradient * byUpper) / fall, -step.conductance[f] * step.pieceFall[f - 1]);
  step.byLower[f] = Math.min((gradient * byLower) / fall, step.conductance[f] * step.pieceFall[f]);
  return true;
}

function innerFlux(step: Step, f: number, rock: SmoothRock): void {
  const { h, speed, fall, viscosity } = step;
  const { faces, S, p, lag, driest } = step.next;
  const distance = (faces[f + 1] - faces[f - 1]) / 2;
  const i = f - 1;
  const upper = step.upperShare[f];
  const lower = 1 - upper;
  // The non-wetting fluid leaves a cell no faster than its own free part allows, or what is trapped would go too.
  const source = distance + p[f] - p[i] > 0 ? f : i;
  const scarce =
    rock.trapped !== null && S[source] > driest[source] && 2 * h[source] < upper * h[i] + lower * h[f];
  const fromUpper = scarce ? 2 * (f - source) : upper;
  const fromLower = scarce ? 2 * (source - i) : lower;
  const m = fromUpper * h[i] + fromLower * h[f];
  const jump = S[f] - S[i];
  if (
    Math.abs(h[f] - h[i]) > 0.3 * m ||
    fall[i] > 1.5 * fall[f] ||
    fall[f] > 1.5 * fall[i] ||
    Math.abs(jump) > 0.05
  )
    step.steep[f] ||= STEEP;

  let drive = 1;
  const steep = step.steep[f] === STEEP && steepenFlux(step, f, rock, m, distance);
  if (!steep) {
    drive += (p[f] - p[i]) / distance;
    step.flux[f] = m * drive;
    step.conductance[f] = m / distance;
    step.byUpper[f] = step.byLower[f] = 0;
  }

  // The least upwinding, relative to the mesh, that keeps the scheme monotone. It vanishes in resolved fronts.
  const carriedAlong = (rock.porosity * step.sweep[f]) / step.k;
  const chord =
    Math.abs(jump) > (rock.trapped ? 0.05 : 1e-6) ? (h[f] - h[i]) / jump : (speed[i] + speed[f]) / 2;
  const drift = chord * drive - carriedAlong;
  let needed = Math.max(lower * drift, -upper * drift) - step.conductance[f] * Math.min(fall[i], fall[f]);
  if (steep || Math.abs(jump) > 0.02) {
    needed = Math.max(
      needed,
      lower * (speed[f] * drive - carriedAlong) - (h[f] * fall[f]) / distance,
      upper * (carriedAlong - speed[i] * drive) - (h[i] * fall[i]) / distance,
    );
  }
  if (Math.abs(jump) > 0.05) {
    // The two ends say nothing of h in between.
    const middle = rock.scanningFlux(S[i] + jump / 2, Math.min(driest[i], driest[f]));
    const bulge = Math.abs(2 * middle - h[i] - h[f]) - step.conductance[f] * Math.abs(p[f] - p[i]);
    needed = Math.max(needed, bulge / Math.abs(jump));
  }
  if (needed > viscosity[f]) {
    // A jump that hysteresis holds has no fall in pressure, and must not be smeared.
    const expected = Math.min(fall[i], fall[f]) * jump;
    const held =
      speed[i] < 0 && speed[f] > 0 && Math.abs(jump) > 1e-3
        ? clamp((4 * (p[i] - lag[i] - p[f] + lag[f])) / expected, 0, 1)
        : 1;
    viscosity[f] = Math.max(viscosity[f], held * needed);
  }
  // Cells with different pasts fill up at different S. Upwinding must not push one past its own end.
  const taker = jump > 0 ? i : f;
  const room = rock.trapped ? Math.max(rock.trapped.end(driest[taker]) - S[taker], 0) : Infinity;
  const full = room < Math.abs(jump);
  step.flux[f] -= viscosity[f] * (full ? Math.sign(jump) * room : jump);
  step.byUpper[f] += fromUpper * speed[i] * drive + (full && taker === f ? 0 : viscosity[f]);
  step.byLower[f] += fromLower * speed[f] * drive - (full && taker === i ? 0 : viscosity[f]);
}

/** Finds the flux through every face, and its derivatives. */
export function lineariseFaces(step: Step): void {
  const { stretches, ends } = step.problem;
  const { count, stretch, S, driest } = step.next;
  for (let f = 1; f < count; f++) {
    const { rock } = stretches[stretch[f]];
    if (!isBoundary(step.problem, stretch[f - 1], stretch[f])) innerFlux(step, f, rock);
    else boundaryFlux(step, f, stretches[stretch[f - 1]].rock, rock);
  }
  const [top, bottom] = [stretches[0].rock, stretches[stretches.length - 1].rock];
  const demand = 2 * top.demand(S[0], driest[0]);
  step.flux[0] = ends.top.passes(demand);
  step.byLower[0] = step.flux[0] < ends.top.flux ? 2 * top.slope : 0;
  const supply = 2 * bottom.supply(S[count - 1]);
  step.flux[count] = ends.bottom.passes(supply);
  step.byUpper[count] = step.flux[count] < ends.bottom.flux ? 2 * bottom.slope : 0;
  step.byUpper[0] = step.byLower[count] = step.conductance[0] = step.conductance[count] = 0;
}
