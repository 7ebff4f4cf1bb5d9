import type { Model } from "../model/model.ts";
import { withUnit } from "../model/scales.ts";
import { roundDown } from "../numbers.ts";
import type { Plan } from "../run/mesh.ts";
import { show } from "../text.ts";
import { arrivalTime, holdsShock, type Theory } from "../theory/limit.ts";
import { describeLimit, theoryNotes } from "../theory/wording.ts";
import { holdsAt, type Distances } from "./distance.ts";

/** What the theory says of the column at time t. */
export function describeTheory(model: Model, plan: Plan | null, theory: Theory, t: number): string {
  const { limit } = theory;
  const notes = theoryNotes(model, theory);
  if (!limit || notes.length > 0) return notes.join(" ");
  if (!plan || holdsAt(limit, t, { ...model, ...plan })) return describeLimit(limit);
  const arrival = withUnit(arrivalTime(limit, plan.halfLength), model.scales.units?.time);
  return `A wave reached a closed end at t = ${arrival}, and the prediction ended there.`;
}

export function describeDistances(
  { scales }: Model,
  theory: Theory,
  { limit, classical, shifted }: Distances,
): string {
  // The mesh's own error reaches the third digit of the distance from the limit, which is the smaller.
  const far = (distance: number, digits = 3): string => withUnit(distance, scales.units?.length, digits);
  if (limit === null) {
    return classical === null || theory.limit
      ? ""
      : `The run is ${far(classical)} from the classical solution.`;
  }
  const from = `The run is ${far(limit, 2)} from ${theory.overshootOnset === null ? "this" : "that"} prediction`;
  const why =
    shifted && theory.overshootOnset === null
      ? " A layer that froze at the start, which the theory leaves out, shifts its shock."
      : "";
  return holdsShock(theory.limit) && classical !== null
    ? `${from} and ${far(classical)} from the classical one.${why}`
    : `${from}.`;
}

/** Reasons to doubt a run that will nevertheless go ahead. */
export function warningsOf(model: Model, plan: Plan, theory: Theory): string[] {
  const { units } = model.scales;
  const warnings = [...model.fluids.capillary.notes];
  if (plan.peclet > 2) {
    warnings.push(
      `The mesh is too coarse for δ: its cell Péclet number is ${show(plan.peclet, 2)}, and fronts may ripple ` +
        `above 2. Set column.dx to ${withUnit(roundDown(plan.dx / plan.peclet), units?.length)} or less.`,
    );
  }
  const solution = theory.limit ?? theory.classical;
  const arrival = solution && !model.closed ? arrivalTime(solution, plan.halfLength) : Infinity;
  if (arrival < model.endTime) {
    warnings.push(
      `A wave reaches an open end at t = ${withUnit(arrival, units?.time)}, and the run parts from the ` +
        "prediction after that. Raise column.halfLength, or leave it out.",
    );
  }
  return warnings;
}
