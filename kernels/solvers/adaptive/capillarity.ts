import type { SmoothRock } from "./rock.ts";
import type { Step } from "./step.ts";

/** A face is steep past this relative change in h, this ratio in dp/dS, or this jump in S. */
export const STEEP = { flux: 0.3, capillarity: 1.5, jump: 0.05 };
/** Across a smaller jump, a chord or a mean is mostly rounding. */
export const ROUNDED_JUMP = 1e-6;

export function isSteep({ h, capillarySlope, upperShare, next: { S } }: Step, f: number): boolean {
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
export function capillaryFlux(step: Step, f: number, rock: SmoothRock, distance: number): boolean {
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
