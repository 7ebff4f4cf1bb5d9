import { LATER } from "../deferred.ts";
import { attempt } from "../export/download.ts";
import type { Lab } from "./lab.ts";

export function goToStep(lab: Lab, step: number): void {
  attempt(lab, `show step ${step + 1}`, async () => {
    if (!LATER.loaded) await LATER.ready(lab);
    const { talk, nameOf } = lab.programme;
    const { field, streamlines } = talk.steps[step] ?? {};
    if (step in talk.steps) lab.open({ step: nameOf(step), field, streamlines });
  });
}

export function leaveStage(lab: Lab): void {
  if (document.fullscreenElement) void document.exitFullscreen();
  attempt(lab, "return to the scenario", () => lab.open({}, "still"));
}
