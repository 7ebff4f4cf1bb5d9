import type { State, Step } from "../model/initial.ts";
import { LAWS } from "../model/laws/index.ts";
import type { Fluids, Model } from "../model/model.ts";
import { classicalWaves } from "./envelope.ts";
import {
  caseOf,
  classicalState,
  halfCurve,
  halves,
  heldShock,
  type Case,
  type Halves,
  type HeldShock,
} from "./interface.ts";
import { overshootOnset, type Front } from "./travellingWave.ts";
import { exactProfile, shocksOf, speedsOf, type Solution } from "./waves.ts";

/** The two sides of x = 0. The pressure is null where the limit does not fix a finite one. */
export interface InterfaceState {
  flux: number;
  above: number;
  below: number;
  pressure: number | null;
}

/** The vanishing-capillarity solution. */
export interface Limit extends Solution {
  case: Case;
  /** The halves that hysteresis keeps at their initial saturation. */
  frozen: Halves | null;
  interface: InterfaceState;
}

export interface Theory {
  /** The limit without hysteresis. */
  classical: Solution | null;
  limit: Limit | null;
  /** Why there is no limit. */
  noPrediction: string | null;
  /** Set when τ/δ is past the value at which a front overshoots, so that the limit no longer applies. */
  overshootOnset: number | null;
}

/** Whether hysteresis holds a shock at x = 0, so that the limit is not the classical one. */
export function holdsShock(limit: Limit | null): limit is Limit & { case: "A" | "B" } {
  return limit?.case === "A" || limit?.case === "B";
}

function heldLimit({ flux }: Fluids, { top, bottom }: Step, held: HeldShock): Omit<Limit, "case"> {
  const { above, below, pressure } = held;
  return {
    top: top.S,
    waves: [
      ...classicalWaves(flux, top.S, above),
      { type: "stationaryShock", above, below, speed: 0 },
      ...classicalWaves(flux, below, bottom.S),
    ],
    frozen: halves(above === top.S, below === bottom.S),
    interface: { flux: flux.h(below), above, below, pressure: Number.isFinite(pressure) ? pressure : null },
  };
}

function classicalLimit(fluids: Fluids, step: Step, classical: Solution): Omit<Limit, "case"> {
  const { flux } = fluids;
  const standing = classical.waves.find((wave) => wave.type === "stationaryShock");
  const sampled = exactProfile(flux, classical)(0);
  const S = Math.abs(sampled - flux.peak) < 1e-11 ? flux.peak : sampled;
  const { above, below } = standing ?? { above: S, below: S };
  // The half that a wave has passed through sets the pressure beside x = 0.
  const pressure = halfCurve(fluids, S === step.bottom.S ? step.top : step.bottom)(S);
  const fixed =
    !standing && Number.isFinite(pressure) && (classical.waves.length > 0 || fluids.law === "none");
  return {
    ...classical,
    frozen: null,
    interface: { flux: flux.h(below), above, below, pressure: fixed ? pressure : null },
  };
}

/** With vertical scanning curves, waves that all leave x = 0 the same way never meet hysteresis. */
function escapesHysteresis({ law, capillary }: Fluids, { waves }: Solution): boolean {
  if (capillary.imbibition === capillary.drainage) return true;
  const speeds = waves.flatMap(speedsOf);
  return LAWS[law].freezes && (speeds.every((c) => c > 0) || speeds.every((c) => c < 0));
}

/** A sloped line from there never comes down, and a run depends on how its table ends the curve. */
function startsAtInfinity({ law, capillary }: Fluids, start: State): boolean {
  return !LAWS[law].freezes && !Number.isFinite(LAWS[law].scanningCurve(capillary, start)(0.5));
}

/** The moving shocks of a limit, each with the curve of the half that it runs into. */
export function frontsOf(fluids: Fluids, step: Step, limit: Solution): Front[] {
  return shocksOf(limit)
    .filter((shock) => shock.speed !== 0)
    .map((shock) => ({ shock, pressure: halfCurve(fluids, shock.speed > 0 ? step.bottom : step.top) }));
}

export function solveTheory({ fluids, initial: { step }, tau, delta }: Model): Theory {
  const absent = { classical: null, limit: null, overshootOnset: null };
  if (!step) return { ...absent, noPrediction: "the theory needs a step between two uniform halves" };
  const { flux } = fluids;
  const classical = { top: step.top.S, waves: classicalWaves(flux, step.top.S, step.bottom.S) };
  if (
    step.top.S !== step.bottom.S &&
    (startsAtInfinity(fluids, step.top) || startsAtInfinity(fluids, step.bottom))
  ) {
    const noPrediction =
      "a scanning line cannot start from an infinite pressure; move the state a little inside (0, 1)";
    return { ...absent, classical, noPrediction };
  }
  const held = heldShock(fluids, step);
  const decided = flux.singlePeak || held || classicalState(fluids, step) < flux.shoulder - 1e-9;
  if (!decided && !escapesHysteresis(fluids, classical)) {
    const noPrediction =
      "with hysteresis and these states, the theory needs a flux that rises from 0 to one peak and falls to 0";
    return { ...absent, classical, noPrediction };
  }

  const limit = {
    case: flux.singlePeak || held ? caseOf(fluids, step, held) : caseByDirection(step, classical),
    ...(held ? heldLimit(fluids, step, held) : classicalLimit(fluids, step, classical)),
  };
  const onsets = frontsOf(fluids, step, limit).flatMap(
    (front) => overshootOnset(flux, front, tau / delta) ?? [],
  );
  return {
    classical,
    limit,
    noPrediction: null,
    overshootOnset: onsets.length > 0 ? Math.min(...onsets) : null,
  };
}

/** For a flux with several peaks, the paper's names go by where the waves travel. */
function caseByDirection({ top, bottom }: Step, { waves }: Solution): Case {
  if (top.S <= bottom.S) return top.S === bottom.S ? "uniform" : "stable";
  const speeds = waves.flatMap(speedsOf);
  return speeds.every((c) => c >= 0) ? "I" : speeds.every((c) => c <= 0) ? "II" : "III";
}

/** When the first wave reaches an end of the column, after which the limit says nothing of the run. */
export function arrivalTime({ waves }: Solution, halfLength: number): number {
  return halfLength / Math.max(0, ...waves.flatMap(speedsOf).map(Math.abs));
}
