import type { Plan } from "../../kernels/discretisation/plan.ts";
import type { Model } from "../../kernels/model/model.ts";
import { extent } from "../../kernels/numbers.ts";
import { meetingTime, sourcesOf, visibleSpeeds } from "../../kernels/theory/inTime.ts";
import type { Theory } from "../../kernels/theory/theory.ts";

/** The stretches of depth and of saturation that charts show. */
export interface Framing {
  depth: [number, number];
  saturation: [number, number];
  /** Whether that is less than all of [0, 1]. */
  close: boolean;
}

/** A range of S wider than this fills the whole axis well enough. */
const WIDE = 0.4;
/** The emptier side of x = 0 is shown for at least this share of the other. */
const LEAST_SIDE = 0.35;

export function fullFraming(reach: number): Framing {
  return { depth: [-reach, reach], saturation: [-0.03, 1.03], close: false };
}

/** Frames a scenario in physical units on what its waves do. The paper's own charts keep their axes. */
export function framingOf(
  model: Model,
  plan: Plan | null,
  { limit, classical, overshootOnset }: Theory,
  reach: number,
): Framing {
  const full = fullFraming(reach);
  if (
    !model.scales.units ||
    !limit ||
    !classical ||
    model.flow.ends !== "open" ||
    overshootOnset !== null ||
    meetingTime(limit) < model.endTime
  )
    return full;
  const sources = [limit, classical].flatMap(sourcesOf);
  const [low, high] = extent(
    sources.flatMap(({ solution }) => [solution.top, ...solution.waves.map(({ below }) => below)]),
  );
  const margin = 0.35 * (high - low);
  const close = high > low && high - low < WIDE;
  const edges = sourcesOf(limit).flatMap(({ at, solution }) => [
    at,
    ...visibleSpeeds(solution).map((c) => at + c * model.endTime),
  ]);
  const [first, last] = extent(edges);
  const travel = Math.max(-first, last);
  // The observed limit may be half as fast again, and a front has a tail.
  const room = 1.6 * travel + 2 * Math.sqrt(travel * (plan?.usualWidth ?? 0));
  const side = (own: number): number => Math.min(room * Math.max(own / travel, LEAST_SIDE), reach);
  return {
    depth: travel > 0 ? [-side(-first), side(last)] : full.depth,
    saturation: close
      ? [Math.max(low - margin, -margin / 8), Math.min(high + margin, 1 + margin / 8)]
      : full.saturation,
    close,
  };
}
