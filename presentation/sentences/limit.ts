import { rocksBeside, type Model } from "../../kernels/model/model.ts";
import { waterContentAt, waterContentOf } from "../../kernels/scenario/waterContent.ts";
import { show } from "../../kernels/text.ts";
import type { Sides } from "../../kernels/theory/interface.ts";
import { UNDER_PRESSURE, type Limit } from "../../kernels/theory/limit.ts";
import { NOT_YET, solveTheory, TRACKED_ALONE, WAVELESS } from "../../kernels/theory/theory.ts";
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

export const describeUncertainty = (model: Model, sides: Sides, error: number): string =>
  jumpOf(model, sides, error).within;

/** The paper's limit in one sentence. */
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

export const DEGENERATE = "a front runs into fluid that cannot move, and at this τ/δ has no travelling wave";

/** Why the limit that is drawn may not be the one that runs approach. */
export function theoryDoubts(model: Model): string[] {
  const { scales, tau, delta, initial } = model;
  const { noPrediction, overshootOnset, observed } = solveTheory(model);
  if ([WAVELESS, UNDER_PRESSURE, NOT_YET, TRACKED_ALONE].includes(noPrediction ?? "")) return [];
  if (noPrediction && initial.step) return [`Front tracking's limit is in doubt: ${noPrediction}.`];
  if (observed?.degenerate) return [`The limit is in doubt: ${DEGENERATE}.`];
  if (overshootOnset === null || observed) return [];
  const ratio = scales.tau / scales.delta;
  const onset = (ratio * overshootOnset) / (tau / delta);
  return [
    `The prediction no longer applies: it assumes monotone fronts, but they overshoot once τ/δ passes ` +
      `${show(onset, 2)}, and here it is ${show(ratio)}. The observed limit does.`,
  ];
}
