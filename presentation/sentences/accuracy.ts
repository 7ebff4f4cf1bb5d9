import type { Check } from "../../kernels/analysis/accuracy/check.ts";
import { pointwise, richardson } from "../../kernels/analysis/accuracy/estimate.ts";
import { distance } from "../../kernels/analysis/distance.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { LEAST_SHARE, show, showShareOf } from "../../kernels/text.ts";

/** A check as the page and the command show it. */
export interface Accuracy {
  /** How far the run can be trusted, in one line. */
  line: string;
  /** Why it cannot be, or "". */
  doubt: string;
  /** At each of the scenario's times: how much of any distance from the run may be the mesh's. */
  uncertainties: number[];
}

/** Less than this mean change in S is no flow to measure an error by. */
const STILL = 1e-4;

/** In S: an error is not claimed to be smaller than this. */
const ROUNDING = 1e-12;

function upToOneDigit(x: number): number {
  const decade = 10 ** Math.floor(Math.log10(x));
  return Math.ceil(x / decade - 1e-9) * decade;
}

export function doubtOf({ completed: { setup }, second }: Check): string {
  if (second?.agrees !== false) return "";
  const { units, delta } = setup.model.scales;
  const gap = withUnit(second.gap, units?.length, 2);
  return second.delta === delta
    ? `The adaptive and the uniform mesh disagree: they are ${gap} apart, which is more than their errors. Trust the run no further than that.`
    : `The adaptive and the uniform mesh disagree at δ = ${show(second.delta)}, the least at which both are affordable: they are ${gap} apart, which is more than their errors. This run may be further off than its estimate.`;
}

/** The error, as a share of the fluid moved at the time when that is most, and rounded up. */
function describeError({ completed: { setup, solutions }, errors }: Check): string {
  const { model, plan } = setup;
  const column: [number, number] = [-plan.halfLength, plan.halfLength];
  const moved = Math.max(
    ...solutions.map(({ grid, S }) => distance(grid, S, model.initial.saturation, column)),
  );
  const error = Math.max(...errors);
  if (error === 0) return "A finer mesh changes nothing";
  // A plane's fluids can change places across its width, and leave its means as they were.
  if (model.plane || moved < STILL * plan.halfLength)
    return `Good to ${show(upToOneDigit(Math.max(error / (2 * plan.halfLength), ROUNDING)))} in the mean of S`;
  const share = showShareOf(upToOneDigit(Math.max(error / moved, LEAST_SHARE)), "the fluid moved");
  return error < moved / 10 ? `Good to ${share}` : `May be off by ${share}`;
}

function describeSecond({ completed, second }: Check): string {
  const { model } = completed.setup;
  if (!second) return model.plane ? "a plane has no second scheme" : "no second scheme was affordable";
  const at = second.delta === model.scales.delta ? "" : ` at δ = ${show(second.delta)}`;
  return `a second scheme ${second.agrees ? "agrees" : "disagrees"}${at}`;
}

export function accuracyOf(check: Check): Accuracy {
  const { completed, companion, errors } = check;
  return {
    line:
      completed.warnings.length > 0
        ? "Not to be trusted: the solver could not keep its tolerance"
        : `${describeError(check)}; ${describeSecond(check)}`,
    doubt: doubtOf(check),
    uncertainties: richardson(completed, companion, pointwise).map((error, n) => Math.max(error, errors[n])),
  };
}
