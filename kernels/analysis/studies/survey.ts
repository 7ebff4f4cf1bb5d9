import { planRun } from "../../discretisation/plan.ts";
import { InputError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import type { Model } from "../../model/model.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Setup } from "../../simulation/run.ts";
import type { Solution } from "../../simulation/solution.ts";
import { which } from "../../theory/interface.ts";
import { heldRegime, regimeAt, whyNoMap, type Regime } from "../../theory/regimes.ts";
import { distancesOf } from "../distance.ts";
import { isUndetermined } from "../measurements/measure.ts";

// A survey tests the theory over the whole (S_B, S_T) square, with one small run for each tile.

export const SURVEY_SIDE = 32;
export const SURVEY_RUNS = SURVEY_SIDE ** 2;
const CELLS = 512;
const PECLET = 1;
/** How many cells from x = 0 the two sides are read. */
const LAYER = 40;
/** The mean error in S that a run this short and coarse may have. */
const AGREEMENT = 0.04;

export interface SurveyResult {
  index: number;
  top: number;
  bottom: number;
  predicted: Regime;
  /** Null if the run failed. */
  simulated: Regime | null;
  /** The mean of |S − limit| over the column. */
  meanError: number | null;
}

/** Tile centres, with S_T slightly off so that none lies on the diagonal or on h(S_T) = h(S_B). */
function tile(index: number): { top: number; bottom: number } {
  return {
    top: (Math.floor(index / SURVEY_SIDE) + 0.7) / SURVEY_SIDE,
    bottom: ((index % SURVEY_SIDE) + 0.5) / SURVEY_SIDE,
  };
}

/** The scenario's fluids on a short, coarse column that the fastest wave nearly crosses. */
export function surveyScenario(scenario: Scenario): Scenario {
  const { total, gravity, richards } = scenario.flow ?? {};
  const flow = scenario.flow && { total, gravity, richards };
  const widest = buildModel(
    withFields(scenario, { initial: { top: 1, bottom: 0 }, column: undefined, plane: undefined, flow }),
  );
  const reason = whyNoMap(widest);
  if (reason) throw new InputError("scenario", reason);
  const plan = planRun(widest);
  const dx = PECLET * plan.width;
  const halfLength = (dx * CELLS) / 2;
  return withFields(widest.scenario, {
    column: { halfLength, dx },
    times: [(0.8 * halfLength) / plan.topSpeed],
  });
}

export function surveyModel(base: Scenario, index: number): Model {
  return buildModel({ ...base, initial: tile(index) });
}

/** Whether the run holds a shock, and how, is read off its cells. If not, its initial states name it. */
function observedRegime(setup: Setup, solution: Solution): Regime {
  const { initial, rock } = setup.model;
  const { S } = solution;
  const [top, bottom] = [initial.saturation(-1), initial.saturation(1)];

  const { peak } = rock.flux;
  const middle = S.length / 2;
  const [above, below] = [S[middle - 1], S[middle]];
  const beside = Math.max(Math.abs(S[middle - 2] - above), Math.abs(S[middle + 1] - below));
  // A capillary layer also ends in a jump, but has died away a few front widths from it.
  const lasts = S[middle - 1 - LAYER] > peak && S[middle + LAYER] < peak;
  if (lasts && above > peak && below < peak && above - below > 3 * beside) {
    // A side is undetermined if its pressure lies inside the band, beyond that layer.
    const inside = (i: number): boolean => isUndetermined(setup, solution, i);
    return heldRegime(which(inside(middle - 1 - LAYER), inside(middle + LAYER)));
  }
  if (top <= bottom) return "stable";
  return top <= peak ? "I" : bottom >= peak ? "II" : "III";
}

export function surveyResult(index: number, setup: Setup, solution: Solution | null): SurveyResult {
  const { top, bottom } = tile(index);
  const l1 = solution && distancesOf(setup, solution).limit;
  return {
    index,
    top,
    bottom,
    predicted: regimeAt(setup.model.rock, top, bottom),
    simulated: solution && observedRegime(setup, solution),
    meanError: l1 === null ? null : l1 / (2 * setup.plan.halfLength),
  };
}

/** A run agrees if it is in the predicted regime, and near the predicted profile as well. */
export function agrees({ predicted, simulated, meanError }: SurveyResult): boolean {
  return simulated === predicted && meanError !== null && meanError <= AGREEMENT;
}

/** The result most worth a look: one that disagrees before one that agrees, then the furthest from its limit. */
export function worstOf(results: SurveyResult[]): SurveyResult | undefined {
  const badness = (result: SurveyResult): number => Number(!agrees(result)) + (result.meanError ?? 1);
  return results.toSorted((a, b) => badness(b) - badness(a))[0];
}
