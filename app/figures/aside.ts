import type { Distances } from "../../kernels/analysis/distance.ts";
import { needsRun } from "../../kernels/theory/observed.ts";
import { theoryDoubts } from "../../presentation/sentences/limit.ts";
import { describeFronts, describeOrigin, trackingDoubts } from "../../presentation/sentences/observed.ts";
import { observerOf } from "../state/observer.ts";
import type { Scene } from "../state/roles.ts";

/** In half lengths: a smaller distance does not show. */
const VISIBLE = 5e-3;

/** What is in doubt about the limit on show, and how it is known where it is not the paper's. */
export function asideOf(lab: Scene, distances: Distances | null): string {
  const { model, theory, forecast, reach } = lab.analysis;
  const parts = (distances?.limit ?? 0) > VISIBLE * reach;
  const doubts = [...theoryDoubts(model), ...(parts ? trackingDoubts(model, forecast, lab.t) : [])];
  if (doubts.length > 0) return doubts.join(" ");
  const awaited = theory.overshootOnset !== null && needsRun(model) && !theory.observed?.layer;
  return (
    observerOf(lab).error(model) ??
    (awaited
      ? "The flux through the shock is the paper's, until a long run has measured it."
      : describeOrigin(model, describeFronts(model, forecast, lab.t) !== ""))
  );
}
