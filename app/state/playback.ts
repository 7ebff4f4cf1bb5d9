import type { Frame } from "../../workers/frame.ts";
import { positionAt, timeAt } from "../../workers/timeline.ts";
import type { Attempt } from "./runner.ts";

/** How long a run takes to play, if it has been computed. */
export const DURATION_MS = 6000;

export function prefersStillness(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** The playhead, from 0 to 1. It moves with the clock, but never past what has been computed. */
export class Playback {
  position = 1;
  playing = false;
  private request = 0;

  constructor(
    private readonly attempt: () => Attempt | null,
    private readonly notify: () => void,
  ) {}

  play(): void {
    this.seek(this.position < 1 ? this.position : 0);
    this.playing = true;
    let before = performance.now();
    const tick = (): void => {
      const attempt = this.attempt();
      if (!attempt) return;
      const now = performance.now();
      const shown = this.frame;
      const computed = positionAt(attempt.model, attempt.t);
      this.position = Math.min(
        this.position + (now - before) / DURATION_MS,
        Math.max(computed, this.position),
      );
      before = now;
      this.playing = this.position < computed || attempt.status === "running";
      if (this.playing) this.request = requestAnimationFrame(tick);
      if (this.frame !== shown || !this.playing) this.notify();
    };
    this.request = requestAnimationFrame(tick);
  }

  /** Stops, at `position`. */
  seek(position: number): void {
    cancelAnimationFrame(this.request);
    this.playing = false;
    this.position = position;
  }

  /** The frame to draw: the preview at the end, until the full run gets there. */
  get frame(): Frame | null {
    const attempt = this.attempt();
    if (!attempt) return null;
    if (this.position === 1 && attempt.preview) return attempt.preview;
    const t = timeAt(attempt.model, this.position);
    const candidates = attempt.latest ? [...attempt.frames, attempt.latest] : [];
    return candidates.reduce<Frame | null>(
      (best, frame) => (best && Math.abs(best.t - t) <= Math.abs(frame.t - t) ? best : frame),
      null,
    );
  }
}
