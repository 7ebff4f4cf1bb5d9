import { cached } from "../../cache.ts";
import { type Model, sinking } from "../../model/model.ts";
import { bisect, midpoints } from "../../numbers.ts";
import { type Half } from "../halves.ts";
import { SAME } from "../interface.ts";
import { rootOf } from "../points.ts";
import { halvesAt, solveTheory } from "../theory.ts";
import { chordSpeed } from "../waves.ts";
import { type Front, overshootOnset, shoot, tabulate } from "./orbit.ts";
import { endTowards, pastTangent, plateauOf, speedTo, tipOf } from "./plateau.ts";

// How the leading front of a column changes with τ/δ and with the state behind it.

/** The front that a step or an inlet sends out, in the column whose wetting phase sinks. */
export interface LeadingFront {
  ahead: Half;
  way: 1 | -1;
  /** What sets the state behind it. */
  source: "top" | "bottom" | "inlet";
  behind: number;
  /** Past this state behind, the flux falls again, and the front is the same. */
  furthest: number;
}

/** Null unless the start is a step, and waves can move. */
export const leadingFront = cached((original: Model): LeadingFront | null => {
  const model = sinking(original);
  const { step } = model.initial;
  if (!step || !(model.rock.flux.height > 0)) return null;
  const { inflow } = model.flow.periods[0].top;
  const wetting = (ahead: Half): Pick<LeadingFront, "ahead" | "way" | "furthest"> => ({
    ahead,
    way: 1,
    furthest: Math.min(ahead.flux.peak, ahead.full),
  });
  if (inflow > 0) {
    const { top } = halvesAt(model, step, -Number.MAX_VALUE);
    return top.S < top.flux.peak
      ? { ...wetting(top), source: "inlet", behind: rootOf(top.flux, inflow, "dry") }
      : null;
  }
  const { top, bottom } = halvesAt(model, step);
  const { above = top.S, below = bottom.S } = solveTheory(original).limit?.interface ?? {};
  const [upper, lower] = original.scales.gravity > 0 ? [above, below] : [below, above];
  if (bottom.S < bottom.flux.peak - SAME) return { ...wetting(bottom), source: "top", behind: lower };
  return top.S > top.flux.peak + SAME
    ? { ahead: top, way: -1, source: "bottom", behind: upper, furthest: top.flux.peak }
    : null;
});

function frontTo({ ahead, way }: LeadingFront, behind: number): Front {
  const [above, below] = way > 0 ? [behind, ahead.S] : [ahead.S, behind];
  return { ahead, shock: { type: "shock", above, below, speed: chordSpeed(ahead.waveFlux, above, below) } };
}

/** For one state behind: the τ/δ from which the front has a tip, and from which its orbit does not turn at all. */
export interface Onsets {
  behind: number;
  tip: number;
  /** The front then leaves a plateau, or if its chord has no further root, its tip reaches saturation. */
  passing: number;
  saturates: boolean;
}

/** A chart needs three digits. */
const INTERVALS = 200;
const WIDEST = 1e15;

export function onsetsOf(leading: LeadingFront, rows: number): Onsets[] {
  const { ahead, way, furthest } = leading;
  const intervals = tabulate(ahead, [ahead.S, endTowards(ahead, furthest)], 2 * INTERVALS);
  const tangent = pastTangent(intervals, way);
  const passingAt = (c: number): number =>
    Math.exp(
      bisect(-Math.log(WIDEST), Math.log(WIDEST), (log) => shoot(intervals, c, Math.exp(log)) === null, 16),
    );
  const pastIt = tangent ? passingAt(way * speedTo(tangent, way)) : Infinity;
  return midpoints(ahead.S, furthest, rows).map((behind) => {
    const front = frontTo(leading, behind);
    const { speed } = front.shock;
    const fans = way * ahead.waveFlux.speed(behind) <= way * speed;
    if (fans) return { behind, tip: pastIt, passing: pastIt, saturates: false };
    const passing = passingAt(speed);
    const saturates = speedTo(intervals[intervals.length - 1], way) > way * speed;
    return { behind, tip: overshootOnset(front, passing) ?? passing, passing, saturates };
  });
}

/** The highest S that a wetting front reaches on its way to the state `behind`: its plateau, its tip, or that state. */
export function peaksOf(leading: LeadingFront, states: number[], lambda: number): number[] {
  const { ahead } = leading;
  const plateau = plateauOf(ahead, 1, ahead.full, lambda, INTERVALS) ?? NaN;
  return states.map((behind) => {
    const front = frontTo(leading, behind);
    return front.shock.speed >= chordSpeed(ahead.waveFlux, ahead.S, plateau)
      ? Math.max(plateau, behind)
      : (tipOf(front, lambda, INTERVALS) ?? behind);
  });
}
