import { isEndless, type Model } from "../model/model.ts";
import { clamp, extent, interpolate, intervalOf, type RealFunction } from "../numbers.ts";
import { outline, speedsOf, type RiemannSolution } from "./waves.ts";

// A solution in x and t: the waves of x = 0, and those of every other boundary.

/** The corners of a graph of S against ascending x. */
export interface Outline {
  x: number[];
  S: number[];
}

/** Where a solution's waves start, from the top down, with the speeds of their two outer edges. */
export function sourcesOf(
  solution: RiemannSolution,
): { at: number; solution: RiemannSolution; up: number; down: number }[] {
  return [{ at: 0, solution }, ...solution.elsewhere]
    .map((source) => {
      const speeds = [0, ...source.solution.waves.flatMap(speedsOf)];
      return { ...source, up: -Math.min(...speeds), down: Math.max(...speeds) };
    })
    .sort((a, b) => a.at - b.at);
}

/** A change of S this much smaller than the solution's whole range does not show in a chart. */
const FAINT = 0.04;

/** The speeds between which S differs visibly from its initial states. A faint wave may be far faster. */
export function visibleSpeeds(solution: RiemannSolution): [up: number, down: number] {
  const { xi, S } = outline(solution);
  const [low, high] = extent(S);
  const differs = (from: number) => (value: number) => Math.abs(value - from) > FAINT * (high - low);
  const [first, last] = [S.findIndex(differs(S[0])), S.findLastIndex(differs(S[S.length - 1]))];
  return [Math.min(xi[first] ?? 0, 0), Math.max(xi[last] ?? 0, 0)];
}

/** When the first wave reaches an end of the column. */
export function arrivalTime(solution: RiemannSolution, halfLength: number): number {
  const times = sourcesOf(solution).flatMap(({ at, up, down }) => [
    (halfLength + at) / Math.abs(up),
    (halfLength - at) / down,
  ]);
  return Math.min(...times);
}

/** When a wave first meets another boundary, or the waves that left it. */
export function meetingTime(solution: RiemannSolution): number {
  const sources = sourcesOf(solution);
  return Math.min(
    ...sources.slice(1).map(({ at, up }, n) => (at - sources[n].at) / Math.abs(up + sources[n].down)),
  );
}

/** The last time at which the solution is the column's. */
export function expiryOf(model: Model, solution: RiemannSolution, halfLength: number): number {
  return isEndless(model) ? Infinity : Math.min(meetingTime(solution), arrivalTime(solution, halfLength));
}

/** x/t, which at t = 0 is as far up or down as can be. */
function similarity(x: number, t: number): number {
  return t > 0 ? x / t : Math.sign(x) * Infinity;
}

/** S(x) at any time before the solution expires. `sample` gives one source's S(ξ). */
export function profileInTime(
  solution: RiemannSolution,
  sample: (solution: RiemannSolution) => RealFunction,
): (t: number) => RealFunction {
  const sources = sourcesOf(solution).map((source) => ({ ...source, profile: sample(source.solution) }));
  return (t) => {
    const edges = [...sources.map(({ at, up }) => at - up * t), Infinity];
    return (x) => {
      const { at, profile } = sources[intervalOf(edges, x)];
      return profile(similarity(x - at, t));
    };
  };
}

/** The corners of the solution's graph at the time t, out to ±`far`. */
export function outlineAt(solution: RiemannSolution, t: number, far: number, intervals?: number): Outline {
  const parts = sourcesOf(solution).map((source) => ({ ...source, ...outline(source.solution, intervals) }));
  const x = parts.flatMap(({ at, xi }) => xi.map((speed) => clamp(at + speed * t, -1e30, 1e30)));
  const S = parts.flatMap((part) => part.S);
  const end = Math.max(far, ...x.map(Math.abs));
  return { x: [-end, ...x, end], S: [solution.top, ...S, S.at(-1) ?? solution.top] };
}

/** S(x, t) in the scenario's units, the right way up. Each gives null at a time of which it says nothing. */
export interface Evolution {
  /** The corners of the graph. `intervals` is how finely an exact fan is drawn. */
  outlineAt(t: number, intervals?: number): Outline | null;
  /** With `exact`, a fan of the Riemann solution has twelve digits, at a cost. */
  profileAt(t: number, exact?: boolean): RealFunction | null;
}

export function profileOf(corners: Outline | null): RealFunction | null {
  return corners && ((x) => interpolate(corners.x, corners.S, x));
}
