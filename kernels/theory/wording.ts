import type { Model } from "../model/model.ts";
import { show } from "../text.ts";
import type { Case } from "./interface.ts";
import type { Limit, Theory } from "./limit.ts";

const CLASSICAL: Record<Exclude<Case, "A" | "B">, string> = {
  I: "Case I: every wave moves down, as in the classical solution.",
  II: "Case II: every wave moves up, as in the classical solution.",
  III: "Case III: waves move both ways, as in the classical solution.",
  stable: "The lighter mixture is on top: the solution is the classical one.",
  uniform: "The column is uniform, and stays so.",
};

const FROZEN = { top: "top half frozen", bottom: "bottom half frozen", both: "both halves frozen" };

/** The limit in one sentence. */
export function describeLimit(limit: Limit): string {
  if (limit.case !== "A" && limit.case !== "B") return CLASSICAL[limit.case];
  const { above, below } = limit.interface;
  const shock = `a stationary shock from ${above.toFixed(3)} to ${below.toFixed(3)}`;
  if (limit.case === "A") return `Case A: ${shock}.`;
  return `Case B: ${limit.frozen ? FROZEN[limit.frozen] : "on a scanning curve"}, ${shock}.`;
}

/** Why the prediction is absent or does not apply. */
export function theoryNotes(
  { scales, tau, delta }: Model,
  { noPrediction, overshootOnset }: Theory,
): string[] {
  if (noPrediction) return [`There is no prediction: ${noPrediction}.`];
  if (overshootOnset === null) return [];
  const ratio = scales.tau / scales.delta;
  const onset = (ratio * overshootOnset) / (tau / delta);
  return [
    `The prediction no longer applies: it assumes monotone fronts, but they overshoot once τ/δ passes ` +
      `${show(onset, 2)}, and here it is ${show(ratio)}.`,
  ];
}
