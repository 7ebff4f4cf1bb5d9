import { sinking, type Model } from "../model/model.ts";
import { areAlike, remembers, type Halves } from "./halves.ts";
import { greatestState, sidesFor } from "./interface.ts";
import { boundLimit, holdsShock, joinedAt, limitOf, solutionOf, type Limit } from "./limit.ts";
import { plateauFront, wavesWithin } from "./plateau.ts";
import { rootOf } from "./points.ts";
import { halvesAt, solveTheory, upright } from "./theory.ts";
import { exactProfile, type Wave } from "./waves.ts";

/** The size of the flux through x = 0 late in a run, and how far it may be from its limit. */
export interface MeasuredFlux {
  flux: number;
  uncertainty: number;
}

/** The limit that runs approach at the scenario's τ/δ. */
export interface Observed {
  limit: Limit;
  /** What sets it apart from the paper's limit, if anything does. */
  cause: "layer" | "plateau" | null;
  /** p below less p above, across the frozen layer. */
  pressureStep: number;
  /** In the flux, and in S beside x = 0. Both are 0 where no run was needed. */
  uncertainty: { flux: number; S: number };
}

const eitherRemembers = ({ top, bottom }: Halves): boolean => remembers(top.rock) || remembers(bottom.rock);

/** Only a shock that the pressure holds can have a frozen layer, whose flux has no closed form. */
export function needsRun(model: Model): boolean {
  const { step } = model.initial;
  return step !== null && holdsShock(solveTheory(model).limit) && eitherRemembers(halvesAt(model, step));
}

/** The member of the paper's family that passes the measured flux. */
function behindLayer(halves: Halves, paper: Limit, { flux, uncertainty }: MeasuredFlux): Observed {
  const { top, bottom } = halves;
  const greatest = greatestState(halves);
  const dry = (F: number): number => Math.min(rootOf(bottom.flux, F, "dry"), greatest);
  const [least, sides, most] = [-1, 0, 1].map((n) => sidesFor(halves, dry(flux + n * uncertainty)));
  const spread = { flux: uncertainty, S: Math.max(least.above - most.above, most.below - least.below) / 2 };
  if (Math.abs(flux - paper.interface.flux) <= uncertainty)
    return { limit: paper, cause: null, pressureStep: 0, uncertainty: spread };
  if (dry(flux + uncertainty) === greatest)
    return { limit: boundLimit(halves), cause: "layer", pressureStep: 0, uncertainty: spread };
  const [upper, lower] = [top.curve(sides.above), bottom.curve(sides.below)];
  return {
    limit: { ...joinedAt(halves, sides, (upper + lower) / 2), case: paper.case },
    cause: "layer",
    pressureStep: lower - upper,
    uncertainty: spread,
  };
}

/** Without hysteresis, a large τ/δ ends each front on a plateau. */
function withPlateaus(halves: Halves, paper: Limit, lambda: number): Limit {
  const { top, bottom } = halves;
  const alike = areAlike(halves);
  const { above, below } = paper.interface;
  const rising = plateauFront(top, -1, Number((alike ? bottom.S : above) > top.S), lambda);
  const falling = plateauFront(bottom, 1, Number((alike ? top.S : below) > bottom.S), lambda);
  const waves: Wave[] = alike
    ? wavesWithin(top, [top.S, bottom.S], rising, falling)
    : [
        ...wavesWithin(top, [top.S, above], rising, null),
        ...paper.waves.filter(({ type }) => type === "stationaryShock"),
        ...wavesWithin(bottom, [below, bottom.S], null, falling),
      ];
  if (!waves.some((wave) => wave === rising || wave === falling)) return paper;
  const solution = solutionOf(halves, waves);
  const S = exactProfile(solution)(0);
  const sides = alike ? { flux: top.flux.h(S), above: S, below: S, pressure: top.curve(S) } : paper.interface;
  return { ...paper, ...solution, interface: sides };
}

/** Null where the paper has no limit either. `measured` is given if `needsRun`. */
export function observedLimit(original: Model, measured: MeasuredFlux | null): Observed | null {
  const theory = solveTheory(original);
  const model = sinking(original);
  const halves = model.initial.step && halvesAt(model, model.initial.step);
  const paper = halves && limitOf(halves);
  if (!theory.limit || !halves || !paper || typeof paper === "string") return null;
  const limit =
    theory.overshootOnset === null || eitherRemembers(halves)
      ? paper
      : withPlateaus(halves, paper, model.tau / model.delta);
  const observed: Observed = measured
    ? behindLayer(halves, paper, measured)
    : { limit, cause: limit === paper ? null : "plateau", pressureStep: 0, uncertainty: { flux: 0, S: 0 } };
  return {
    ...observed,
    limit: { ...upright(original, observed.limit), elsewhere: theory.limit.elsewhere },
    pressureStep: original.scales.gravity * observed.pressureStep + 0,
  };
}
