import { timeAt } from "../../workers/timeline.ts";
import type { Lab } from "./lab.ts";

// Play, pause and seek, which move the playhead, the run behind it and the time in the address together.

/** Whether anything is moving: the playhead, or the run behind it. */
export function isMoving({ playback, attempt }: Lab): boolean {
  return playback.playing || attempt?.status === "running";
}

export function seek(lab: Lab, position: number): void {
  lab.playback.seek(position);
  lab.set({ time: position < 1 ? timeAt(lab.analysis.model, position) : undefined }, "time");
}

export function togglePlay(lab: Lab): void {
  const status = lab.attempt?.status;
  if (isMoving(lab)) {
    lab.runner.setPaused(true);
    seek(lab, lab.playback.position);
    return;
  }
  lab.runner.setPaused(false);
  if (status === "cancelled" || status === "failed") lab.rerun("play");
  else if (status === "done" || lab.playback.position < 1) lab.playback.play();
  lab.set({ time: undefined }, "time");
}
