import { FULL } from "../../physics/hysteresis/law.ts";
import { isSteep, ROUNDED_JUMP } from "./capillarity.ts";
import type { SmoothRock } from "./rock.ts";
import { headOf, isPressed } from "./saturated.ts";
import type { Step } from "./step.ts";
import { CURVED_JUMP } from "./upwinding.ts";

// A face under Richards' equation. With m the mean of h and D = g + Δp/d the drive,
//
//     F = m D + (m_g − m) clamp(D, 0, g) − ν ΔS.
//
// h′ has no bound at saturation, so gravity's mobility m_g leans towards the cell above, and ν only makes up for
// the mesh's motion. F is 0 wherever D is, so water at rest does not feel h′ at all.

/** Raises the leaning and ν to the least that keep the scheme monotone. */
function raiseUpwinding(step: Step, f: number, rock: SmoothRock, distance: number): void {
  const { h, speed, capillarySlope, viscosity, lean, interval } = step;
  const { S } = step.next;
  const { gravity } = step.problem;
  const i = f - 1;
  const upper = step.upperShare[f];
  const lower = 1 - upper;
  const carriedAlong = (rock.porosity * step.sweep[f]) / step.k;
  const jump = S[f] - S[i];
  const spreadBelow = (h[f] * capillarySlope[f]) / distance + lower * carriedAlong;
  let slopeAbove = gravity * speed[i];
  let spreadAbove = (h[i] * capillarySlope[i]) / distance;
  let leaning = lower - spreadBelow / (gravity * speed[f]);
  let needed = -spreadBelow;
  if (Math.abs(jump) > CURVED_JUMP) {
    // Capillarity is strong at the wet side of a jump, but what it carries across is bounded.
    const chord = (gravity * (h[f] - h[i])) / jump;
    const spread =
      (rock.potential(S[i], interval[i]) - rock.potential(S[f], interval[f])) / (jump * distance);
    leaning = Math.max(leaning || 0, lower - (spread + lower * carriedAlong) / chord);
    needed = Math.max(needed, -spread - lower * carriedAlong);
    slopeAbove = Math.min(slopeAbove, chord);
    spreadAbove = Math.min(spreadAbove, spread);
  }
  if (leaning > lean[f]) lean[f] = Math.min(leaning, lower);
  needed = Math.max(needed, upper * carriedAlong - (upper + lean[f]) * slopeAbove - spreadAbove);
  if (needed > viscosity[f]) viscosity[f] = needed;
}

export function soilFlux(step: Step, f: number, rock: SmoothRock): void {
  const { h, speed, pieceSlope, interval } = step;
  const { faces, S, p, branch } = step.next;
  const { gravity } = step.problem;
  const i = f - 1;
  const distance = (faces[f + 1] - faces[i]) / 2;
  const upper = step.upperShare[f];
  const beside = branch[i] === FULL || branch[f] === FULL;
  if (!step.steep[f] && (beside || isSteep(step, f))) step.steep[f] = 1;

  // The mean is Kirchhoff's at a steep face, and otherwise interpolated. It comes with its two derivatives.
  let mean = upper * h[i] + (1 - upper) * h[f];
  let meanByUpper = upper * speed[i];
  let meanByLower = (1 - upper) * speed[f];
  if (step.steep[f] && Math.abs(S[f] - S[i]) >= ROUNDED_JUMP) {
    const { imbibition } = rock;
    const fall = imbibition.value(S[f], interval[f]) - imbibition.value(S[i], interval[i]);
    mean = Math.max((rock.potential(S[f], interval[f]) - rock.potential(S[i], interval[i])) / fall, 0);
    meanByUpper = (imbibition.slopes[interval[i]] * (mean - h[i])) / fall;
    meanByLower = (imbibition.slopes[interval[f]] * (h[f] - mean)) / fall;
  }
  const headAbove = beside ? headOf(step, i, rock) : 0;
  const headBelow = beside ? headOf(step, f, rock) : 0;
  const gradient = (p[f] + headBelow - p[i] - headAbove) / distance;
  // Saturated cells that have trapped different amounts differ in h, which must not itself drive a flux.
  const saturatedMean = (h[i] * headAbove + h[f] * headBelow) / (headAbove + headBelow || 1);
  const pressed = (saturatedMean * (headAbove - headBelow)) / distance;
  const plain = mean * (gravity + gradient) + pressed;

  raiseUpwinding(step, f, rock, distance);
  const above = upper + step.lean[f];
  const leaning = above * h[i] + (1 - above) * h[f];
  const slow = plain > 0 && plain < mean * gravity;
  const falling = slow ? plain / mean : plain > 0 ? gravity : 0;
  const scale = (slow ? leaning / mean : 1) / distance;
  const toUpper = scale * (beside && isPressed(step, i, rock) ? h[i] : mean);
  const toLower = scale * (beside && isPressed(step, f, rock) ? h[f] : mean);
  const onMean = slow ? 0 : gravity + gradient - falling;
  const viscosity = step.viscosity[f];
  step.flux[f] = plain + (leaning - mean) * falling - viscosity * (S[f] - S[i]);
  step.upperConductance[f] = toUpper;
  step.conductance[f] = toLower;
  // The mean must not seem to draw water into a cell faster than its falling pressure holds it back.
  step.byUpper[f] =
    Math.max(meanByUpper * onMean, -toUpper * pieceSlope[i]) + above * speed[i] * falling + viscosity;
  step.byLower[f] =
    Math.min(meanByLower * onMean, toLower * pieceSlope[f]) + (1 - above) * speed[f] * falling - viscosity;
}
