import type { Model } from "../../kernels/model/model.ts";
import type { Frame } from "../../workers/frame.ts";

/**
 * At fixed τ/δ an open column has one solution for every δ: S_δ(x, t) = S_1(x/δ, t/δ). So after a rise
 * in δ, an earlier frame of the last run, stretched, is the new run's end. Null if no frame is near enough.
 */
export function rescaledEnd(before: Model, frames: Frame[], after: Model): Frame | null {
  const stretch = after.delta / before.delta;
  const sameBut = ({ scenario }: Model): string =>
    JSON.stringify({ ...scenario, name: 0, description: 0, delta: 0, tau: 0, column: 0 });
  const similar =
    stretch !== 1 &&
    !after.closed &&
    !before.closed &&
    after.initial.step &&
    sameBut(before) === sameBut(after) &&
    Math.abs(after.tau - stretch * before.tau) <= 1e-3 * after.tau;
  const miss = ({ t }: Frame): number => Math.abs((t * stretch) / after.endTime - 1);
  const frame = similar ? frames.toSorted((a, b) => miss(a) - miss(b))[0] : undefined;
  if (!frame || miss(frame) > 0.04) return null;
  // Stretching to the end time itself keeps the waves in place, for a δ that is off by that 4% at most.
  const factor = after.endTime / frame.t;
  const { limit, classical } = frame.distances;
  return {
    ...frame,
    t: after.endTime,
    x: frame.x.map((x) => x * factor),
    distances: {
      ...frame.distances,
      limit: limit && limit * factor,
      classical: classical && classical * factor,
    },
    kept: false,
  };
}
