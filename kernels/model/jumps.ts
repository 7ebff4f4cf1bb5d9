import { bisect, clamp, linspace, round, type RealFunction } from "../numbers.ts";
import { LIMITS } from "../scenario/limits.ts";
import type { Initial } from "./initial.ts";
import { rockAt, type Model } from "./model.ts";

/** A formula is searched in this many intervals, set off the round numbers at which people put their jumps. */
const INTERVALS = 2048;
const OFFSET = Math.SQRT1_2;
/** A change that is still this large across `NARROWEST` of the column is a jump. */
const LEAST_JUMP = 1e-6;
const NARROWEST = 1e-12;

/** Follows the half that holds most of the change. A smooth change soon splits evenly, and a jump never. */
function jumpWithin(S: RealFunction, from: number, to: number, narrowest: number): number | null {
  let [above, below] = [S(from), S(to)];
  while (to - from > narrowest) {
    // Off the middle, for sign(0) lies half-way up its own jump.
    const x = from + 0.49 * (to - from);
    const here = S(x);
    const [upper, lower] = [Math.abs(here - above), Math.abs(below - here)];
    if (Math.max(upper, lower) < Math.max(LEAST_JUMP, 0.55 * (upper + lower))) return null;
    if (upper > lower) [to, below] = [x, here];
    else [from, above] = [x, here];
  }
  return (from + to) / 2;
}

/** Where the initial S truly jumps within the column. */
function jumpsOf({ jumps, saturation }: Initial, halfLength: number): number[] {
  if (jumps) return jumps.filter((x) => Math.abs(x) < halfLength);
  const node = (n: number): number =>
    halfLength * Math.max(Math.min((2 * (n - OFFSET)) / INTERVALS - 1, 1), -1);
  const found: number[] = [];
  for (let n = 0; n <= INTERVALS && found.length < LIMITS.jumps; n++) {
    const x = jumpWithin(saturation, node(n), node(n + 1), NARROWEST * halfLength);
    if (x === null || Math.abs(x) > (1 - 1e-9) * halfLength) continue;
    found.push(Math.abs(x) < 1e-11 * halfLength ? 0 : round(x, 11));
  }
  return found;
}

/** Where the initial state or the rock jumps, from the top down. Only there can a shock come to stand. */
export function junctionsOf(model: Model, halfLength: number): number[] {
  const { initial, layers } = model;
  // The initial pressure jumps at x = 0, which moves any point that does not rest between its curves.
  const { law, capillary } = rockAt(model, 0);
  const S = initial.saturation(0);
  const start = (asked: number): number => clamp(asked, capillary.imbibition(S), capillary.drainage(S));
  const pressureJumps = law.memory > 0 && start(initial.topPressure) !== start(initial.bottomPressure);
  const places = [...jumpsOf(initial, halfLength), ...layers.slice(1).map(({ from }) => from)];
  return [...new Set(pressureJumps ? [0, ...places] : places)].sort((a, b) => a - b);
}

/** Where a continuous start falls through the peak of a hysteretic rock's flux, and the length in which it falls by 0.1 there. */
export function descentsOf(model: Model, halfLength: number): { x: number; length: number }[] {
  const { saturation, step } = model.initial;
  if (step || model.scenario.initial.profile?.type === "steps") return [];
  const nudge = 1e3 * NARROWEST * halfLength;
  const nodes = linspace(-halfLength, halfLength, INTERVALS);
  return nodes.slice(1).flatMap((to, n) => {
    const { flux, capillary } = rockAt(model, to);
    const isDry = (x: number): boolean => saturation(x) <= flux.peak;
    if (capillary.imbibition === capillary.drainage || isDry(nodes[n]) || !isDry(to)) return [];
    const x = bisect(nodes[n], to, isDry);
    const drop = saturation(x - nudge) - saturation(x + nudge);
    return drop > 0 && drop < 0.01 ? [{ x, length: (0.2 * nudge) / drop }] : [];
  });
}
