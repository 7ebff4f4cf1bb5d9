import { rocksOf, type Model } from "../model/model.ts";
import { withUnit } from "../model/scales.ts";
import { roundDown } from "../numbers.ts";
import { expands, thinnestStillCell, type Plan } from "../run/plan.ts";
import { show } from "../text.ts";
import { arrivalTime, expiryOf, meetingTime, visibleSpeeds } from "../theory/inTime.ts";
import { holdsShock } from "../theory/limit.ts";
import type { Theory } from "../theory/theory.ts";
import { describeLimit, theoryNotes } from "../theory/wording.ts";
import type { Distances } from "./distance.ts";

export const UNRESOLVED = "The uniform mesh does not resolve the fronts; the adaptive one would.";

/** Central differences ripple on cells more than two front widths wide. */
export function isUnresolved(plan: Plan | null): boolean {
  return plan?.mesh === "uniform" && plan.peclet > 2;
}

/** What the theory says of the column at time t. */
export function describeTheory(model: Model, plan: Plan | null, theory: Theory, t: number): string {
  const { limit } = theory;
  const notes = theoryNotes(model, theory);
  if (!limit || notes.length > 0) return notes.join(" ");
  const expiry = plan ? expiryOf(limit, { ...model, ...plan }) : Infinity;
  if (t <= expiry) return describeLimit(model, limit);
  const event = expiry === meetingTime(limit) ? "met another boundary or its waves" : "reached a closed end";
  return `A wave ${event} at t = ${withUnit(expiry, model.scales.units?.time)}, and the prediction ended there.`;
}

export function describeDistances(
  { scales }: Model,
  plan: Plan | null,
  theory: Theory,
  { limit, classical }: Distances,
): string {
  // The mesh's own error reaches the third digit of the distance from the limit, which is the smaller.
  const far = (distance: number, digits = 3): string => withUnit(distance, scales.units?.length, digits);
  const doubt = isUnresolved(plan) ? UNRESOLVED : "";
  if (limit === null)
    return `${classical === null || theory.limit ? "" : `The run is ${far(classical)} from the classical solution.`} ${doubt}`.trim();
  const from = `The run is ${far(limit, 2)} from ${theory.overshootOnset === null ? "this" : "that"} prediction`;
  const differs =
    classical !== null &&
    classical !== limit &&
    (holdsShock(theory.limit) || Math.abs(classical - limit) > 0.01 * limit);
  return `${from}${differs ? ` and ${far(classical)} from the classical one` : ""}. ${doubt}`.trim();
}

/** Reasons to doubt a run that will nevertheless go ahead. */
export function warningsOf(model: Model, plan: Plan, theory: Theory): string[] {
  const { units } = model.scales;
  const warnings = [...new Set(rocksOf(model).flatMap(({ capillary }) => capillary.notes))];
  if (isUnresolved(plan)) {
    warnings.push(
      `The mesh is too coarse for δ, and does not resolve the fronts: its cell Péclet number is ${show(plan.peclet, 2)}, above 2. ` +
        `Set column.mesh to "adaptive", or column.dx to ${withUnit(roundDown(plan.width), units?.length)} or less.`,
    );
  }
  const thinnest = thinnestStillCell(model, plan);
  if (plan.mesh === "adaptive" && thinnest > 2 * plan.usualWidth)
    warnings.push(
      `These waves are not self-similar, so the cells stay ${withUnit(thinnest, units?.length, 2)} wide or more, and fronts are wider than δ would make them.`,
    );
  const thin = model.layers.find(({ from, to }) => plan.mesh === "uniform" && to - from < 2 * plan.dx);
  if (thin)
    warnings.push(
      `The layer from x = ${withUnit(thin.from, units?.length)} is under two cells thick. Set column.mesh to "adaptive", or lower column.dx.`,
    );
  const solution = theory.limit ?? theory.classical;
  // A run without ends loses nothing when a faint wave leaves its output.
  const endless = plan.mesh === "adaptive" && expands(model);
  const arrival =
    !solution || model.closed
      ? Infinity
      : endless
        ? plan.halfLength / Math.max(...visibleSpeeds(solution).map(Math.abs))
        : arrivalTime(solution, plan.halfLength);
  if (solution && arrival < Math.min(model.endTime, meetingTime(solution))) {
    warnings.push(
      `A wave reaches an open end at t = ${withUnit(arrival, units?.time)}, and ` +
        `${endless ? "leaves the output" : "the run parts from the prediction"} after that. Raise column.halfLength, or leave it out.`,
    );
  }
  return warnings;
}
