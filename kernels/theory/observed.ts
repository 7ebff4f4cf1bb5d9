import type { Front } from "./travellingWave/orbit.ts";
import { cached } from "../cache.ts";
import type { Step } from "../model/initial.ts";
import { type Model, rocksBeside, sinking } from "../model/model.ts";
import { remembers, type Halves } from "./halves.ts";
import { type Case, greatestState, sidesFor } from "./interface.ts";
import { boundLimit, holdsShock, joinedAt, limitOf, type Limit } from "./limit.ts";
import { frontsBetween, withPlateaus } from "./nonclassical.ts";
import { rootOf } from "./points.ts";
import {
  acrossLayers,
  frontsOf,
  type FrozenLayer,
  halvesAt,
  type MeasuredFlux,
  type Observed,
  paperModel,
  solveTheory,
  type Theory,
  upright,
  uprightFront,
  withTheory,
} from "./theory.ts";
import { withTrappingTips } from "./trappingTip.ts";
import { overshootOnset } from "./travellingWave/orbit.ts";
import { isDegenerate, withTip } from "./travellingWave/plateau.ts";

// The observed limit: the one that runs approach at the scenario's own τ/δ. Its fronts are derived, and the flux
// through a stationary shock is measured.

/**
 * A shock that the pressure holds can have a frozen layer, whose flux has no closed form. So can one that trapping
 * holds, once a front overshoots.
 */
export const needsRun = cached((model: Model): boolean => {
  const { step } = model.initial;
  const rocks = Object.values(rocksBeside(model));
  const { limit, overshootOnset } = solveTheory(paperModel(model));
  const stands = limit?.waves.some(({ type }) => type === "stationaryShock") && limit.case === "III";
  const trapped = stands === true && overshootOnset !== null && rocks.some(({ trapping }) => trapping);
  return step !== null && (holdsShock(limit) || trapped) && rocks.some(remembers);
});

/** The dry root below x = 0 for a flux, or for the most that the halves can pass. */
const dryRoot = (halves: Halves, F: number): number =>
  Math.min(rootOf(halves.bottom.flux, F, "dry"), greatestState(halves));

/** The member of the paper's family that passes the measured flux. */
function passing(halves: Halves, kind: Case, { flux, uncertainty }: MeasuredFlux): Limit {
  if (dryRoot(halves, flux + uncertainty) === greatestState(halves)) return boundLimit(halves);
  const sides = sidesFor(halves, dryRoot(halves, flux));
  const pressure = (halves.top.curve(sides.above) + halves.bottom.curve(sides.below)) / 2;
  return { ...joinedAt(halves, sides, pressure), case: kind };
}

function paperLimit(halves: Halves): Limit {
  const limit = limitOf(halves);
  return typeof limit === "string" ? boundLimit(halves) : limit;
}

function layerOf(halves: Halves, limit: Limit, measured: MeasuredFlux, shifts: boolean): FrozenLayer {
  const { flux, uncertainty } = measured;
  const [least, most] = [-1, 1].map((n) => sidesFor(halves, dryRoot(halves, flux + n * uncertainty)));
  const { above, below } = limit.interface;
  return {
    measured,
    shifts,
    pressureStep: shifts && holdsShock(limit) ? halves.bottom.curve(below) - halves.top.curve(above) : 0,
    uncertainty: { flux: uncertainty, S: Math.max(least.above - most.above, most.below - least.below) / 2 },
  };
}

function observedTheory(original: Model, measured: MeasuredFlux | null): Theory {
  const theory = solveTheory(original);
  const model = sinking(original);
  const { step } = model.initial;
  const observed: Observed = { paper: original, layer: null, degenerate: false };
  if (!theory.limit || !step) return { ...theory, observed };
  const lambda = model.tau / model.delta;
  let fronts: Front[] = [];

  function solve(x: number): Limit {
    const halves = halvesAt(model, step as Step, x);
    const paper = paperLimit(halves);
    const given = x === 0 ? measured : null;
    const shifts = given !== null && Math.abs(given.flux - paper.interface.flux) > given.uncertainty;
    const join = (between: Halves): Limit =>
      shifts ? passing(between, paper.case, given) : between === halves ? paper : paperLimit(between);
    const base = join(halves);
    // A front that does not overshoot has neither a tip nor a plateau.
    const overshoots = frontsOf(halves, base.waves).some((front) => overshootOnset(front, lambda) !== null);
    const limit = overshoots ? withPlateaus(halves, lambda, join) : base;
    const moving = frontsBetween(halves, limit.waves);
    const tipped = overshoots ? moving.map((front) => withTip(front, lambda)) : moving;
    if (overshoots && moving.some((front) => isDegenerate(front, lambda))) observed.degenerate = true;
    if (given) observed.layer = layerOf(halves, limit, given, shifts);
    const waves = limit.waves.map(
      (wave) => tipped[moving.findIndex(({ shock }) => shock === wave)]?.shock ?? wave,
    );
    const whole = withTrappingTips(
      { ...limit, waves, case: shifts ? limit.case : paper.case },
      tipped,
      lambda,
    );
    if (x === 0) fronts = whole.fronts;
    return whole.limit;
  }

  const limit = upright(original, acrossLayers(model, solve) as Limit);
  if (observed.layer) observed.layer.pressureStep = original.scales.gravity * observed.layer.pressureStep + 0;
  return { ...theory, limit, fronts: fronts.map((front) => uprightFront(original, front)), observed };
}

const derived = cached((model: Model): Model => withTheory(model, observedTheory(model, null)));

/**
 * The same model, but for which all the theory gives the observed limit. Without `measured`, a stationary shock passes
 * the paper's flux. A plane keeps the paper's limit.
 */
export function observedModel(given: Model, measured: MeasuredFlux | null = null): Model {
  const model = paperModel(given);
  if (model.plane) return model;
  return measured ? withTheory(model, observedTheory(model, measured)) : derived(model);
}
