import { ROUNDED_JUMP, uniformFlux } from "../../discretisation/faceFlux.ts";
import { propertiesAt } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import { type Cell, spacing } from "./mesh.ts";
import type { Step } from "./step.ts";

// The artificial viscosity ν is the least that keeps the scheme monotone, relative to the mesh. It is 0 in resolved fronts.

/** A face is steep past this relative change in h, this ratio in dp/dS, or this jump in S. */
const STEEP = { mobility: 0.3, capillarity: 1.5, jump: 0.05 };
/** Across a larger jump, the chord of h no longer stands for the speeds at its two ends. */
export const CURVED_JUMP = 0.02;
/** A stationary shock is at least this high, and has under this share of the fall in p that its jump implies. */
const STATIONARY = { jump: 1e-3, share: 0.25 };

export function isSteep(above: Cell, below: Cell): boolean {
  const rise = below.mobility - above.mobility;
  return (
    Math.abs(rise) > STEEP.mobility * (below.mobility - below.top.upperWeight * rise) ||
    above.capillarySlope > STEEP.capillarity * below.capillarySlope ||
    below.capillarySlope > STEEP.capillarity * above.capillarySlope ||
    Math.abs(below.S - above.S) > STEEP.jump
  );
}

/** How far F, half-way across a large jump, lies from its chord, twice over. Its two ends say nothing of that. */
function bulge({ drive: { total, gravity } }: Step, above: Cell, below: Cell): number {
  const middle = propertiesAt(
    below.rock,
    (above.S + below.S) / 2,
    Math.min(above.minSaturation, below.minSaturation),
  );
  return Math.abs(
    2 * uniformFlux(middle, total, gravity) -
      uniformFlux(above, total, gravity) -
      uniformFlux(below, total, gravity),
  );
}

/** The ν that the face needs, where h is driven by `drive`. */
function neededViscosity(step: Step, above: Cell, below: Cell, drive: number): number {
  const { total, gravity } = step.drive;
  const { upperWeight: upper, conductanceBelow: conductance, displacement, steep, viscosity } = below.top;
  const lower = 1 - upper;
  const distance = spacing(above, below);
  const jump = below.S - above.S;
  const height = Math.abs(jump);
  const slope = Math.min(above.capillarySlope, below.capillarySlope);
  const meshSpeed = (below.rock.porosity * displacement) / step.k;
  const speedAbove = above.mobilitySlope * drive + total * above.fractionSlope - meshSpeed;
  const speedBelow = below.mobilitySlope * drive + total * below.fractionSlope - meshSpeed;
  // Cells with different pasts lie on different curves, between which a short chord means nothing.
  const speed =
    height > (below.rock.trapped ? STEEP.jump : ROUNDED_JUMP)
      ? ((below.mobility - above.mobility) * drive + total * (below.fraction - above.fraction)) / jump -
        meshSpeed
      : (speedAbove + speedBelow) / 2;
  // Relaxation stiffens a wave as short as the cells by τ |c|/d.
  const tau = Math.min(above.tau, below.tau);
  let needed =
    Math.max(lower * speed, -upper * speed) - conductance * (slope + (tau * Math.abs(speed)) / distance);
  if (steep || height > CURVED_JUMP)
    needed = Math.max(
      needed,
      lower * speedBelow - (below.mobility * below.capillarySlope) / distance,
      -upper * speedAbove - (above.mobility * above.capillarySlope) / distance,
    );
  if (height > STEEP.jump)
    needed = Math.max(
      needed,
      (bulge(step, above, below) - conductance * Math.abs(below.p - above.p)) / height,
    );
  if (needed <= viscosity || height <= STATIONARY.jump) return needed;
  // A jump that hysteresis holds, with characteristics leaving it both ways, has no fall in pressure, and must not be smeared.
  const diverges =
    gravity * above.mobilitySlope + total * above.fractionSlope < 0 &&
    gravity * below.mobilitySlope + total * below.fractionSlope > 0;
  const fall = above.p - above.dynamicPressure - below.p + below.dynamicPressure;
  return diverges ? needed * clamp(fall / (STATIONARY.share * slope * jump), 0, 1) : needed;
}

/** Raises the face's ν to what it needs, and takes ν ΔS from its flux. */
export function addViscosity(step: Step, above: Cell, below: Cell, drive: number): void {
  const face = below.top;
  const needed = neededViscosity(step, above, below, drive);
  if (needed > face.viscosity) face.viscosity = needed;
  const { viscosity } = face;
  if (viscosity === 0) return;
  // Cells with different pasts fill up at different S. Upwinding must not push one past its own end.
  const jump = below.S - above.S;
  const taker = jump > 0 ? above : below;
  const room = taker.rock.trapped
    ? Math.max(taker.rock.trapped.end(taker.minSaturation) - taker.S, 0)
    : Infinity;
  const fills = room < Math.abs(jump);
  face.flux -= viscosity * (fills ? Math.sign(jump) * room : jump);
  if (!fills || taker === above) face.bySAbove += viscosity;
  if (!fills || taker === below) face.bySBelow -= viscosity;
}
