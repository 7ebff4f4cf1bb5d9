import type { StepLimits } from "../../discretisation/stepControl.ts";
import type { AdaptiveProblem } from "./problem.ts";

// What bounds the adaptive solver's steps, for its `StepController`.

/** The first and the shortest step, in times for capillarity to cross the finest cell. */
const FIRST = 0.1;
const SHORTEST = 1e-5;
/** A step is at least this share of its period so far, and that share of the whole time, in whose rounding it would be lost. */
const SHORTEST_SHARE = { ofPeriod: 1e-7, ofTime: 1e-10 };
/** The longest step, as a share of the time so far plus the time in which a front forms. */
const LONGEST = 0.05;
/** How much longer the next step may be, and how much after one that took over `LABOURED` iterations. */
const GROWTH = { usual: 1.25, laboured: 1.05 };
const LABOURED = 7;
/** The first try after a change of the flow, as a share of the steps before it. */
export const AFTER_CHANGE = 0.2;
/** In tolerances: how far from its extrapolation a step aims to end, and how far off it is rejected. */
export const STEP_ERROR = { goal: 4, rejected: 20 };

export const firstAdaptiveStep = ({ asked }: AdaptiveProblem): number => FIRST * asked.finest ** 2;

/** At the time t, `age` into its period. */
export function shortestStep({ asked }: AdaptiveProblem, t: number, age: number): number {
  return Math.max(SHORTEST * asked.finest ** 2, SHORTEST_SHARE.ofPeriod * age, SHORTEST_SHARE.ofTime * t);
}

/** After a step to the time t that took this many iterations. */
export function adaptiveLimits(
  { formingTime, refinement }: AdaptiveProblem,
  t: number,
  iterations: number,
  shortest: number,
): StepLimits {
  const growth = (iterations > LABOURED ? GROWTH.laboured : GROWTH.usual) ** (1 / refinement);
  return { growth, longest: (LONGEST * (t + formingTime)) / refinement, shortest };
}
