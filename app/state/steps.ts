import { loadDeferred } from "../deferred.ts";
import { tryTo } from "./actions.ts";
import { LATER_STATE } from "./deferred.ts";
import type { Lab } from "./lab.ts";

export function goToStep(lab: Lab, step: number): void {
  tryTo(lab, `show step ${step + 1}`, async () => {
    if (!LATER_STATE.loaded) await loadDeferred(lab);
    const { talk, nameOf } = lab.programme;
    const { field, streamlines } = talk.steps[step] ?? {};
    if (step in talk.steps) lab.open({ step: nameOf(step), field, streamlines });
  });
}

export function leaveStage(lab: Lab): void {
  if (document.fullscreenElement) void document.exitFullscreen();
  tryTo(lab, "return to the scenario", () => lab.open({}, "still"));
}
