import { kirchhoffMean, ROUNDED_JUMP } from "../../discretisation/faceFlux.ts";
import { solveCellBalance } from "../../discretisation/gradedTable.ts";
import { clamp } from "../../numbers.ts";
import { FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import { ROUNDED_SATURATION } from "./bounds.ts";
import { type Cell, Face, spacing } from "./mesh.ts";
import { damped, type Discretisation, MARGIN, type Step } from "./step.ts";
import { CURVED_JUMP, isSteep } from "./upwinding.ts";

// Richards' equation. A `FULL` cell keeps its S and still conducts, at any pressure below its entry pressure. With m the
// mean of h and D = g + Δp/d, a face passes
//
//     F = m D + (m_up − m) clamp(D, 0, g) − ν ΔS.
//
// h′ has no bound at saturation, so gravity's mobility m_up is weighted towards the cell above, and ν only makes up for
// the mesh's motion. F is 0 wherever D is, so water at rest does not feel h′ at all.

/** A cell that was full stays so within this, which a solve or a split can cost it. Otherwise it would let the head out. */
const STILL_FULL = 1e-5;
/** An iterate may drain a cell this much further than the solve did, or twice as far. */
const FURTHEST_DRAIN = 3e-3;

/** How far below p_i the pressure of a full cell is, and −1 for any other. That part of a fall in p is across saturated soil. */
export const headOf = (cell: Cell): number => (cell.branch === FULL ? cell.imbibition - cell.p : -1);

/** Raises the face's upwind weight and ν to the least that keep the scheme monotone. */
function raiseUpwinding({ drive, k }: Step, face: Face, above: Cell, below: Cell, distance: number): void {
  const gravity = Math.abs(drive.gravity);
  const upright = face === below.top;
  const upper = upright ? face.upperWeight : 1 - face.upperWeight;
  const lower = 1 - upper;
  const meshSpeed = (below.rock.porosity * face.displacement) / (upright ? k : -k);
  const jump = below.S - above.S;
  const diffusionBelow = (below.mobility * below.capillarySlope) / distance + lower * meshSpeed;
  let speedAbove = gravity * above.mobilitySlope;
  let diffusionAbove = (above.mobility * above.capillarySlope) / distance;
  let weight = lower - diffusionBelow / (gravity * below.mobilitySlope);
  let viscosity = -diffusionBelow;
  if (Math.abs(jump) > CURVED_JUMP) {
    // Capillarity is strong at the wet side of a jump, but what it carries across is bounded.
    const chord = (gravity * (below.mobility - above.mobility)) / jump;
    const diffusion = (below.potential - above.potential) / (jump * distance);
    weight = Math.max(weight || 0, lower - (diffusion + lower * meshSpeed) / chord);
    viscosity = Math.max(viscosity, -diffusion - lower * meshSpeed);
    speedAbove = Math.min(speedAbove, chord);
    diffusionAbove = Math.min(diffusionAbove, diffusion);
  }
  if (weight > face.upwindWeight) face.upwindWeight = Math.min(weight, lower);
  viscosity = Math.max(
    viscosity,
    upper * meshSpeed - (upper + face.upwindWeight) * speedAbove - diffusionAbove,
  );
  if (viscosity > face.viscosity) face.viscosity = viscosity;
}

/** Here `above` and `below` go by gravity, and the flux points from the one to the other. */
function lineariseFalling(step: Step, face: Face, above: Cell, below: Cell, distance: number): void {
  const gravity = Math.abs(step.drive.gravity);
  const weight = face === below.top ? face.upperWeight : 1 - face.upperWeight;
  const saturated = above.branch === FULL || below.branch === FULL;
  face.steep ||= saturated;

  // The mean is Kirchhoff's at a steep face, and otherwise interpolated.
  let mean = weight * above.mobility + (1 - weight) * below.mobility;
  let meanByAbove = weight * above.mobilitySlope;
  let meanByBelow = (1 - weight) * below.mobilitySlope;
  if (face.steep && Math.abs(below.S - above.S) >= ROUNDED_JUMP)
    ({ value: mean, byFirst: meanByAbove, bySecond: meanByBelow } = kirchhoffMean(above, below));
  const headAbove = saturated ? Math.max(headOf(above), 0) : 0;
  const headBelow = saturated ? Math.max(headOf(below), 0) : 0;
  const drive = gravity + (below.p + headBelow - above.p - headAbove) / distance;
  let central = mean * drive;
  // Saturated cells that have trapped different amounts differ in h, which must not itself drive a flux.
  if (headAbove !== headBelow)
    central +=
      ((above.mobility * headAbove + below.mobility * headBelow) * (headAbove - headBelow)) /
      ((headAbove + headBelow) * distance);

  raiseUpwinding(step, face, above, below, distance);
  const { viscosity } = face;
  const upstream = weight + face.upwindWeight;
  const upwind = upstream * above.mobility + (1 - upstream) * below.mobility;
  const slow = central > 0 && central < mean * gravity;
  const falling = slow ? central / mean : central > 0 ? gravity : 0;
  const scale = (slow ? upwind / mean : 1) / distance;
  const onMean = slow ? 0 : drive - falling;
  face.flux = central + (upwind - mean) * falling - viscosity * (below.S - above.S);
  face.conductanceAbove = scale * (saturated && headOf(above) >= 0 ? above.mobility : mean);
  face.conductanceBelow = scale * (saturated && headOf(below) >= 0 ? below.mobility : mean);
  // The mean must not seem to draw water into a cell faster than its falling pressure holds it back.
  face.bySAbove =
    Math.max(meanByAbove * onMean, -face.conductanceAbove * above.branchSlope) +
    upstream * above.mobilitySlope * falling +
    viscosity;
  face.bySBelow =
    Math.min(meanByBelow * onMean, face.conductanceBelow * below.branchSlope) +
    (1 - upstream) * below.mobilitySlope * falling -
    viscosity;
}

/** A column that is upside down is the mirror image of an upright one. */
function lineariseFace(step: Step, above: Cell, below: Cell): void {
  const face = below.top;
  face.steep ||= isSteep(above, below);
  if (step.drive.gravity >= 0) return lineariseFalling(step, face, above, below, spacing(above, below));
  lineariseFalling(step, face, below, above, spacing(above, below));
  face.flux = -face.flux;
  [face.conductanceAbove, face.conductanceBelow] = [face.conductanceBelow, face.conductanceAbove];
  [face.bySAbove, face.bySBelow] = [-face.bySBelow, -face.bySAbove];
}

/** Starts a cell full if it was, and otherwise short of that. */
function firstIterate(cell: Cell): void {
  const { last } = cell;
  const full = (cell.full = cell.rock.maxSaturation(cell.minSaturation));
  if (last.S >= full - (last.branch === FULL ? STILL_FULL : ROUNDED_SATURATION)) {
    cell.S = full;
    cell.branch = FULL;
    return;
  }
  if (cell.branch === FULL) cell.branch = WETTING;
  if (full < 1) cell.S = full * damped(last.S / full, cell.S / full);
}

/**
 * Near saturation h and p change without bound in S, so S is a poor unknown for Newton's method. The cell's own part of
 * its balance, G = S + α h + β Φ, is a good one. So the next iterate is where G has the value that the solve gave it.
 */
function nextIterate({ k, drive }: Step, cell: Cell, dS: number, dp: number): number {
  const { rock, full, width, S } = cell;
  // The tangent can fill a cell whose curve has not come down to the solve's pressure at saturation.
  if (cell.branch === FULL)
    return S === full || rock.law.memory > 0
      ? full
      : clamp(rock.imbibition.inverse(cell.p + dp - cell.dynamicPressure), S, full);
  const solved = S + dS;
  // Far from both ends, G is all but linear over so small a correction.
  if (Math.abs(dS) < 1e-3 * S * (1 - S)) return Math.min(solved, full);

  const alpha = (k * Math.abs(drive.gravity)) / (rock.porosity * width);
  const beta = cell.branch === SCANNING ? 0 : (2 * k) / (rock.porosity * width * width);
  const slope = 1 + alpha * cell.mobilitySlope + beta * cell.mobility * cell.imbibitionSlope;
  const balanced = solveCellBalance(
    rock,
    alpha,
    beta,
    S + alpha * cell.mobility + beta * cell.potential + slope * dS,
    S,
    solved,
  );
  return clamp(balanced, Math.max(MARGIN * S, solved - Math.max(Math.abs(dS), FURTHEST_DRAIN)), full);
}

/** Near saturation, where h′ has no bound, a small error in S is a large one in the flux. */
export const RICHARDS: Discretisation = {
  lastCorrection: () => 0.1,
  lineariseFace,
  firstIterate,
  nextIterate,
};
