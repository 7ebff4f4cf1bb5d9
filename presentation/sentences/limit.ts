import { rocksBeside, type Model } from "../../kernels/model/model.ts";
import { waterContentAt, waterContentOf } from "../../kernels/scenario/waterContent.ts";
import { show, showShare } from "../../kernels/text.ts";
import { remembers } from "../../kernels/theory/halves.ts";
import type { Sides } from "../../kernels/theory/interface.ts";
import { holdsShock, UNDER_PRESSURE, type Limit } from "../../kernels/theory/limit.ts";
import type { Observed } from "../../kernels/theory/observed.ts";
import { NOT_YET, solveTheory, WAVELESS, type Theory } from "../../kernels/theory/theory.ts";
import { isSoil } from "../terms.ts";

const FROZEN = { top: "top half frozen", bottom: "bottom half frozen", both: "both halves frozen" };

/** Two sides and an error in them, as the user's S or θ. A faint jump gets the digits that tell its sides apart. */
function jumpOf(
  { scenario }: Model,
  sides: Sides,
  error = 0,
  theta = waterContentOf(scenario),
): { jump: string; within: string } {
  const { offset, scale } = theta ?? { offset: 0, scale: 1 };
  const [from, to] = [sides.above, sides.below].map((S) => offset + scale * S);
  const digits = [3, 4, 5, 6].find((count) => from.toFixed(count) !== to.toFixed(count)) ?? 3;
  return {
    jump: `from ${theta ? "θ = " : isSoil(scenario) ? "S = " : ""}${from.toFixed(digits)} to ${to.toFixed(digits)}`,
    within: `± ${Math.max(scale * error, 10 ** -digits).toFixed(digits)}`,
  };
}

/** Among unlike soils, a jump has a θ only if its `x` lies within one. */
export function describeJump(model: Model, above: number, below: number, x?: number): string {
  return jumpOf(model, { above, below }, 0, x === undefined ? x : waterContentAt(model.scenario, x)).jump;
}

/** The limit in one sentence. */
export function describeLimit(model: Model, limit: Limit): string {
  const { top, bottom } = rocksBeside(model);
  const shock = `a stationary shock ${jumpOf(model, limit.interface).jump}`;
  if (limit.case === "A") return `Case A: ${shock}.`;
  if (limit.case === "B")
    return `Case B: ${limit.frozen ? FROZEN[limit.frozen] : "on a scanning curve"}, ${shock}.`;
  if (limit.case === "uniform")
    return model.layers.length > 1 ? "Nothing moves at x = 0." : "The column is uniform, and stays so.";
  const [onward, back] = model.scales.gravity > 0 ? ["down", "up"] : ["up", "down"];
  const heading = {
    I: `Case I: every wave moves ${onward}`,
    II: `Case II: every wave moves ${back}`,
    III: "Case III: waves move both ways",
    stable: "The lighter mixture is on top",
  }[limit.case];
  if (top === bottom && !top.trapping)
    return `${heading}${limit.case === "stable" ? ": the solution is the classical one" : ", as in the classical solution"}.`;
  const jumps = limit.waves.some(({ type }) => type === "stationaryShock");
  return jumps
    ? `${heading}, and ${top === bottom ? "trapping" : "the change of rock"} holds ${shock}.`
    : `${heading}.`;
}

/** Why the limit that is drawn may not be the one that runs approach. */
export function theoryDoubts(model: Model): string[] {
  const { scales, tau, delta, initial } = model;
  const { noPrediction, overshootOnset } = solveTheory(model);
  if (noPrediction === WAVELESS) return [`There is no limit to draw: ${WAVELESS}.`];
  if (noPrediction === UNDER_PRESSURE || noPrediction === NOT_YET) return [];
  if (noPrediction && initial.step) return [`Front tracking's limit is in doubt: ${noPrediction}.`];
  if (overshootOnset === null) return [];
  const ratio = scales.tau / scales.delta;
  const onset = (ratio * overshootOnset) / (tau / delta);
  return [
    `The prediction no longer applies: it assumes monotone fronts, but they overshoot once τ/δ passes ` +
      `${show(onset, 2)}, and here it is ${show(ratio)}.`,
  ];
}

function describePlateaus({ waves }: Limit, paper: Limit): string {
  const [first, last] = [waves[0], waves[waves.length - 1]];
  const plateaus = [
    first.type === "shock" &&
      first.below !== paper.waves[0].below &&
      `the rising front ends on ${first.below.toFixed(3)}`,
    last.type === "shock" &&
      last.above !== paper.waves.at(-1)?.above &&
      `the sinking front ends on ${last.above.toFixed(3)}`,
  ];
  return `The travelling wave gives the limit instead: ${plateaus.filter(Boolean).join(", and ")}.`;
}

/** How the observed limit differs from the paper's, in a sentence, and what is not known of it. */
export function describeObserved(
  model: Model,
  { limit: paper, overshootOnset }: Theory,
  observed: Observed,
): string {
  const { limit, cause, uncertainty } = observed;
  if (!paper) return "";
  if (cause === "plateau") return describePlateaus(limit, paper);
  const rocks = Object.values(rocksBeside(model));
  const unknown =
    overshootOnset !== null && rocks.some(remembers)
      ? " With hysteresis, the state behind an overshooting front is not known: the fronts are drawn as if monotone."
      : "";
  const { jump, within } = jumpOf(model, limit.interface, uncertainty.S);
  if (!cause) {
    const agreement =
      uncertainty.flux > 0
        ? `Measured, not derived: a long run finds the paper's shock, ${within}.`
        : "The observed limit is the paper's.";
    return agreement + unknown;
  }
  const excess = limit.interface.flux / paper.interface.flux - 1;
  const shock = holdsShock(limit) ? `a shock ${jump} ${within}` : "a solution that no pressure holds back";
  return `Measured, not derived: a frozen layer passes ${showShare(Math.abs(excess))} ${excess > 0 ? "more" : "less"} flux, in ${shock}.${unknown}`;
}

export const TOO_ROUGH =
  "There is no prediction: the column has too many waves for front tracking to follow.";
