import type { ChartName } from "../../formats/session.ts";
import type { Model } from "../../kernels/model/model.ts";
import { LATER } from "../deferred.ts";
import { attempt } from "../export/download.ts";
import type { Lab } from "./lab.ts";

export function goToStep(lab: Lab, step: number): void {
  attempt(lab, `show step ${step + 1}`, async () => {
    if (!LATER.loaded) await LATER.ready(lab);
    if (step >= 0 && step < lab.talk.steps.length) lab.open({ step });
  });
}

export function leaveStage(lab: Lab): void {
  if (document.fullscreenElement) void document.exitFullscreen();
  attempt(lab, "return to the scenario", () => lab.open({}, "still"));
}

/** No chart waits for a button: each starts the study that it shows. Settles when those have. */
export function startStudiesFor({ studies }: Lab, model: Model, charts: readonly string[]): Promise<unknown> {
  const wants = (name: ChartName): boolean => charts.includes(name);
  if (wants("delta") && !studies.delta(model).started) studies.startDelta(model);
  if (wants("mesh") && !studies.mesh(model).started) studies.startMesh(model);
  return Promise.all([
    wants("delta") && studies.delta(model).finished,
    wants("mesh") && studies.mesh(model).finished,
  ]);
}
