import type { Distances } from "../../kernels/analysis/distance.ts";
import type { Model } from "../../kernels/model/model.ts";
import { needsRun } from "../../kernels/theory/observed.ts";
import { describeAccount } from "../../presentation/sentences/balance.ts";
import { CAPILLARITY_RULES, describeGap } from "../../presentation/sentences/gap.ts";
import { theoryDoubts } from "../../presentation/sentences/limit.ts";
import { describeFronts, describeOrigin, trackingDoubts } from "../../presentation/sentences/observed.ts";
import type { Frame } from "../../workers/frame.ts";
import { observerOf } from "../state/observer.ts";
import type { Scene } from "../state/roles.ts";

/** In half lengths: a smaller distance does not show. */
const VISIBLE = 5e-3;

/** How the limit on show is known, where it is not the paper's. */
function originOf(lab: Scene, t: number): string {
  const { model, theory, forecast } = lab.analysis;
  const awaited = theory.overshootOnset !== null && needsRun(model) && !theory.observed?.layer;
  return (
    observerOf(lab).error(model) ??
    (awaited
      ? "The flux through the shock is the paper's, until a long run has measured it."
      : describeOrigin(model, describeFronts(model, forecast, t) !== ""))
  );
}

/** What is in doubt about the limit on show and why the run parts from it, or else how it is known. */
export function asideOf(
  lab: Scene,
  t: number,
  distances: Distances | null,
): { aside: string; origin: string } {
  const { model, plan, forecast, reach } = lab.analysis;
  const parts = (distances?.limit ?? 0) > VISIBLE * reach;
  const caveats = [
    ...theoryDoubts(model),
    ...(parts ? trackingDoubts(model, forecast, t) : []),
    distances && plan && describeGap(model, plan, t, distances),
  ];
  const aside = caveats.filter(Boolean).join(" ");
  return { aside, origin: aside ? "" : originOf(lab, t) };
}

/** Where capillarity rules, the water's account takes the place of the limit. */
export function mootVerdict(model: Model, frame: Frame): { headline: string; aside: string } {
  return { headline: describeAccount(model, frame, true), aside: CAPILLARITY_RULES };
}
