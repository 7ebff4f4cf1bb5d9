import { clamp } from "../../numbers.ts";
import { ROUNDED_JUMP, STEEP } from "./capillarity.ts";
import type { SmoothRock } from "./rock.ts";
import type { Step } from "./step.ts";

// ν is the least upwinding, relative to the mesh, that keeps the scheme monotone. It is 0 in resolved fronts.

/** Across a larger jump, the chord of h no longer stands for the speeds at its two ends. */
export const CURVED_JUMP = 0.02;
/** A stationary shock is at least this high, and has under this share of the fall in p that its jump implies. */
const HELD = { jump: 1e-3, share: 0.25 };

/** How far F, half-way across a large jump, lies from its chord, twice over. Its two ends say nothing of that. */
function bulgeAt(
  { problem, period: { total }, h, fraction, next: { S, minSaturation } }: Step,
  f: number,
  rock: SmoothRock,
): number {
  const [middle, past] = [(S[f - 1] + S[f]) / 2, Math.min(minSaturation[f - 1], minSaturation[f])];
  const carried = total && total * (2 * rock.fraction(middle, past) - fraction[f - 1] - fraction[f]);
  return Math.abs(problem.gravity * (2 * rock.scanningFlux(middle, past) - h[f - 1] - h[f]) + carried);
}

function raiseViscosity(step: Step, f: number, rock: SmoothRock, drive: number): void {
  const { h, speed, fraction, capillarySlope, viscosity, conductance } = step;
  const { faces, S, p, lag } = step.next;
  const { total } = step.period;
  const i = f - 1;
  const upper = step.upperShare[f];
  const lower = 1 - upper;
  const distance = (faces[f + 1] - faces[i]) / 2;
  const jump = S[f] - S[i];
  const height = Math.abs(jump);
  const slope = Math.min(capillarySlope[i], capillarySlope[f]);
  const carriedAlong = (rock.porosity * step.sweep[f]) / step.k;
  const sweptAbove = total * step.fractionSlope[i];
  const sweptBelow = total * step.fractionSlope[f];
  const driftAbove = speed[i] * drive + sweptAbove - carriedAlong;
  const driftBelow = speed[f] * drive + sweptBelow - carriedAlong;
  // Cells with different pasts lie on different curves, between which a short chord means nothing.
  const drift =
    height > (rock.trapped ? STEEP.jump : ROUNDED_JUMP)
      ? ((h[f] - h[i]) * drive + total * (fraction[f] - fraction[i])) / jump - carriedAlong
      : (driftAbove + driftBelow) / 2;
  // Relaxation stiffens a wave as short as the cells by τ |c|/d.
  let needed =
    Math.max(lower * drift, -upper * drift) -
    conductance[f] * (slope + (step.problem.tau * Math.abs(drift)) / distance);
  if (step.steep[f] || height > CURVED_JUMP) {
    needed = Math.max(
      needed,
      lower * driftBelow - (h[f] * capillarySlope[f]) / distance,
      -upper * driftAbove - (h[i] * capillarySlope[i]) / distance,
    );
  }
  if (height > STEEP.jump)
    needed = Math.max(needed, (bulgeAt(step, f, rock) - conductance[f] * Math.abs(p[f] - p[i])) / height);
  if (needed <= viscosity[f]) return;
  // A jump that hysteresis holds has no fall in pressure, and must not be smeared.
  const { gravity } = step.problem;
  if (gravity * speed[i] + sweptAbove < 0 && gravity * speed[f] + sweptBelow > 0 && height > HELD.jump)
    needed *= clamp((p[i] - lag[i] - p[f] + lag[f]) / (HELD.share * slope * jump), 0, 1);
  if (needed > viscosity[f]) viscosity[f] = needed;
}

/** Takes ν ΔS from the flux through a face. */
export function upwind(step: Step, f: number, rock: SmoothRock, drive: number): void {
  const { S, minSaturation } = step.next;
  const i = f - 1;
  raiseViscosity(step, f, rock, drive);
  const viscosity = step.viscosity[f];
  if (viscosity === 0) return;
  // Cells with different pasts fill up at different S. Upwinding must not push one past its own end.
  const jump = S[f] - S[i];
  const taker = jump > 0 ? i : f;
  const room = rock.trapped ? Math.max(rock.trapped.end(minSaturation[taker]) - S[taker], 0) : Infinity;
  const full = room < Math.abs(jump);
  step.flux[f] -= viscosity * (full ? Math.sign(jump) * room : jump);
  if (!full || taker === i) step.byUpper[f] += viscosity;
  if (!full || taker === f) step.byLower[f] -= viscosity;
}
