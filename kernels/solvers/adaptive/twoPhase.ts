import {
  freeShare,
  GREATEST_FACE_RATIO,
  kirchhoffMean,
  limitedFraction,
  ROUNDED_JUMP,
  upwindMobility,
} from "../../discretisation/faceFlux.ts";
import { type Cell, spacing } from "./mesh.ts";
import { damped, type Discretisation, MARGIN, type Step } from "./step.ts";
import { addViscosity, isSteep } from "./upwinding.ts";

// Two mobile phases. A face passes F = u f + m (g + Δp/d) − ν ΔS, with d the distance between the centres, m the
// interpolated h, and ν the artificial viscosity of upwinding.ts.

/** Shares of the fall of a scanning k_n: where an iterate that would leap it stops, and how near to its end one may come. */
const KINK = { stop: 0.3, nearest: 1e-6 };

/** Adds u f, with this weight on the cell above. */
function addAdvection(total: number, above: Cell, below: Cell, weight: number): void {
  const face = below.top;
  const source = total > 0 ? above : below;
  const interpolated = weight * above.fraction + (1 - weight) * below.fraction;
  const limited = limitedFraction(interpolated, source.fraction);
  const onAbove = limited === interpolated ? weight : source === above ? GREATEST_FACE_RATIO : 0;
  const onBelow = limited === interpolated ? 1 - weight : GREATEST_FACE_RATIO - onAbove;
  face.flux += total * limited;
  face.bySAbove += onAbove * total * above.fractionSlope;
  face.bySBelow += onBelow * total * below.fractionSlope;
}

/** Where S may jump, the mobility is fully upwind, so that no fluid leaves a cell that has none, and an entry pressure holds. */
export function lineariseJunction({ drive: { total, gravity } }: Step, above: Cell, below: Cell): void {
  const face = below.top;
  const distance = spacing(above, below);
  const drive = gravity + (below.p - above.p) / distance;
  const { value, byFirst, bySecond } =
    drive > 0 ? upwindMobility(above, below) : upwindMobility(below, above);
  face.flux = value * drive;
  face.conductanceAbove = face.conductanceBelow = value / distance;
  face.bySAbove = (drive > 0 ? byFirst : bySecond) * drive;
  face.bySBelow = (drive > 0 ? bySecond : byFirst) * drive;
  if (total !== 0) addAdvection(total, above, below, Number(total > 0));
}

/** At a steep face, as at the foot of a front, capillarity takes Kirchhoff's mean for its mobility. */
function setCapillaryFlux(above: Cell, below: Cell, distance: number): void {
  const face = below.top;
  const gradient = (below.p - above.p) / distance;
  const mean = kirchhoffMean(above, below);
  const free = freeShare(gradient > 0 ? below : above);
  const conductance = (face.conductanceBelow = (free.value * mean.value) / distance);
  face.flux = free.value * mean.value * gradient;
  // The mean must not seem to draw fluid into a cell faster than its falling pressure holds it back.
  face.bySAbove = Math.max(free.value * mean.byFirst * gradient, -conductance * above.branchSlope);
  face.bySBelow = Math.min(free.value * mean.bySecond * gradient, conductance * below.branchSlope);
  if (gradient > 0) face.bySBelow += free.slope * mean.value * gradient;
  else face.bySAbove += free.slope * mean.value * gradient;
}

function lineariseFace(step: Step, above: Cell, below: Cell): void {
  const face = below.top;
  const distance = spacing(above, below);
  const weight = face.upperWeight;
  face.steep ||= isSteep(above, below);
  const split = face.steep && Math.abs(below.S - above.S) >= ROUNDED_JUMP;
  const drive = step.drive.gravity + (split ? 0 : (below.p - above.p) / distance);

  // The non-wetting fluid leaves a cell no faster than its free part allows, or what is trapped would go too.
  const interpolated = weight * above.mobility + (1 - weight) * below.mobility;
  const source = drive > 0 ? below : above;
  const { trapped, peak } = source.rock;
  const limit =
    GREATEST_FACE_RATIO * (trapped ? source.nonWetting : source.S > peak.S ? source.mobility : Infinity);
  const mobility = Math.min(interpolated, limit);
  if (split) setCapillaryFlux(above, below, distance);
  else {
    face.flux = face.bySAbove = face.bySBelow = 0;
    face.conductanceBelow = mobility / distance;
  }
  face.conductanceAbove = face.conductanceBelow;
  face.flux += mobility * drive;
  if (limit < interpolated) {
    const slope = GREATEST_FACE_RATIO * (trapped ? source.nonWettingSlope : source.mobilitySlope) * drive;
    if (drive > 0) face.bySBelow += slope;
    else face.bySAbove += slope;
  } else {
    face.bySAbove += weight * above.mobilitySlope * drive;
    face.bySBelow += (1 - weight) * below.mobilitySlope * drive;
  }
  if (step.drive.total !== 0) addAdvection(step.drive.total, above, below, weight);
  addViscosity(step, above, below, drive);
}

/**
 * An iterate, cut short where it would leap the whole fall of a scanning k_n, or reach its end: there k_n is flat,
 * and Newton's method could not find its way back.
 */
function upToKink({ rock: { trapped }, minSaturation }: Cell, from: number, to: number): number {
  if (!trapped) return to;
  const end = trapped.end(minSaturation);
  const span = end - minSaturation;
  const stop = minSaturation + KINK.stop * span;
  if ((from <= minSaturation && to > stop) || (from > minSaturation + 2 * KINK.stop * span && to < stop))
    return stop;
  return Math.min(to, end - Math.max(MARGIN * (end - from), KINK.nearest * span));
}

export const TWO_PHASE: Discretisation = {
  // Where faces jitter or fronts overshoot, hysteresis would freeze what a loose iteration leaves into ripples.
  lastCorrection: ({ smooth, problem }) => (smooth && !problem.overshoots ? 1 : 0.3),
  lineariseFace,
  firstIterate(cell) {
    if (cell.top.displacement === 0 && cell.bottom.displacement === 0)
      cell.S = upToKink(cell, cell.last.S, cell.S);
  },
  nextIterate: (_, cell, dS) => upToKink(cell, cell.S, damped(cell.S, cell.S + dS)),
};
