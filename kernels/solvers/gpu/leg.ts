import { clamp } from "../../numbers.ts";
import type { Stepping } from "../solver.ts";
import { ONE } from "./layout.ts";

/** The most steps that a leg of time may span, so that a step is still many ticks. */
const STEPS_IN_LEG = 2 ** 20;

/** A stretch of time that the device counts down in `ONE` ticks, until `pauseAt` are left. */
export interface Leg {
  end: number;
  tick: number;
  pauseAt: number;
  /** About how many steps it will take until then. */
  steps: number;
}

/** Aims as far as one submission's `affordable` steps should reach, so that its read-back finds the run paused. */
export function legFrom(
  t: number,
  wanted: number,
  { maxStep, growth }: Stepping,
  [landAt, pauseAt]: [number, number],
  affordable: number,
): Leg {
  const end = Math.min(landAt, t + wanted * STEPS_IN_LEG);
  const tick = (end - t) / ONE;
  let [steps, reach, dt] = [0, t, wanted];
  do {
    reach += dt;
    dt = Math.min(dt * growth, Math.max(maxStep, wanted));
  } while (++steps < affordable && reach < Math.min(end, pauseAt));
  return { end, tick, steps, pauseAt: clamp((end - Math.min(reach, pauseAt)) / tick, 0, ONE - 1) };
}
