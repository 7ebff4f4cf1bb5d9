import { bisect } from "../../numbers.ts";
import { chordSpeed } from "../waves.ts";
import { type Ahead, type Front, type Interval, shoot, stateBehind, tabulate } from "./orbit.ts";

// What relaxation makes of a front: a plateau behind it (van Duijn, Peletier and Pop, 2007), or a tip on it.

/** The error in a plateau or a tip falls as the square of this, and is under 1e-5 here. */
export const INTERVALS = 600;
/** A smaller overshoot is under the last digit that is shown. */
const LEAST_TIP = 1e-5;

/** The furthest that points can go from their state towards `S`: dry, or as full as trapping lets them get. */
export const endTowards = (ahead: Ahead, S: number): number => (S > ahead.S ? ahead.full : 0);

/**
 * Where the fluid ahead is immobile, ∫ q dq may diverge there, and then no travelling wave exists (van Duijn, Fan,
 * Peletier and Pop, 2013). What shooting finds then depends on its first interval, and NaN takes its place.
 */
function ifConvergent(ahead: Ahead, count: number, find: (count: number) => number | null): number | null {
  const found = find(count);
  if (found === null || ahead.mobility(ahead.S) > 0) return found;
  return Math.abs(found - (find(count / 4) ?? Infinity)) < 2e-3 ? found : NaN;
}

/** The speed of the chord to an interval's middle, positive the way that the front goes. */
export const speedTo = ({ jump, fluxJump }: Interval, way: 1 | -1): number => (way * fluxJump) / jump;

/** The interval of the fastest chord that can be told from the tangent, past that. There may be none. */
export function pastTangent(intervals: Interval[], way: 1 | -1): Interval | undefined {
  const speeds = intervals.map((interval) => speedTo(interval, way));
  const tangent = speeds.indexOf(Math.max(...speeds));
  // If the very first chord is the fastest, the wave is a fan.
  const fans = speeds[tangent] <= speeds[0] * (1 + 1e-6);
  return !fans && speeds[tangent + 2] > 0 ? intervals[tangent + 2] : undefined;
}

/**
 * A chord slower than the tangent meets F twice, and its orbit either turns before the second root or runs past it.
 * Bisection on the speed finds the one that ends there, saddle to saddle. Null if every orbit turns.
 */
function saddleOf(ahead: Ahead, intervals: Interval[], way: 1 | -1, lambda: number): number | null {
  const turnAt = (speed: number): number | null => shoot(intervals, way * speed, lambda);
  const first = pastTangent(intervals, way);
  if (!first || turnAt(speedTo(first, way)) !== null) return null;
  const speed = bisect(speedTo(first, way), 0, (c) => turnAt(c) !== null, 30);
  const turn = Math.abs((turnAt(speed * (1 - 1e-6)) ?? Infinity) - ahead.S);
  const beyond = intervals.findIndex((each) => Math.abs(each.jump) > turn && speedTo(each, way) < speed);
  if (beyond < 1) return intervals[intervals.length - 1].to;
  const slower = (S: number): boolean => way * chordSpeed(ahead.waveFlux, ahead.S, S) < speed;
  return bisect(intervals[beyond - 1].from, intervals[beyond].to, slower, 30);
}

/**
 * The plateau behind a front that runs into `ahead`, downwards if `way` is 1, and moves S towards `end`. Null if τ/δ is
 * too small for one. The nodes must crowd at the saddle, so they do first at the tangent, and then at what that gives.
 */
export function plateauOf(
  ahead: Ahead,
  way: 1 | -1,
  end: number,
  lambda: number,
  most = INTERVALS,
): number | null {
  const tangent = pastTangent(tabulate(ahead, [ahead.S, end], most / 2), way)?.from;
  if (tangent === undefined) return null;
  return ifConvergent(ahead, most, (count) => {
    const about = (S: number, each: number): number | null =>
      saddleOf(ahead, tabulate(ahead, [ahead.S, S, end], each), way, lambda);
    const estimate = about(tangent, count / 2);
    return estimate === null ? null : (about(estimate, count) ?? estimate);
  });
}

/** The intervals in which a front can reach its first extremum: past the state behind, up to the chord's next root. */
export function upToSaddle({ shock, ahead }: Front, count: number): Interval[] {
  const behind = stateBehind(shock);
  const end = endTowards(ahead, behind);
  const within = !shock.plateau && (end - behind) * Math.sign(behind - ahead.S) > LEAST_TIP;
  const intervals = tabulate(ahead, within ? [ahead.S, behind, end] : [ahead.S, behind], count);
  const beyond = Math.abs(behind - ahead.S) + LEAST_TIP;
  const root = intervals.findIndex(
    (each) => Math.abs(each.jump) > beyond && each.fluxJump / each.jump / shock.speed < 1,
  );
  return root < 0 ? intervals : intervals.slice(0, root);
}

/** The extreme S within a classical shock, if that lies beyond the state behind it. It may be saturation itself. */
export function tipOf(front: Front, lambda: number, most = INTERVALS): number | null {
  const { shock, ahead } = front;
  const behind = stateBehind(shock);
  return ifConvergent(ahead, most, (count) => {
    const intervals = upToSaddle(front, count);
    const whole = intervals.length === 2 * count - 2;
    const tip = shoot(intervals, shock.speed, lambda) ?? (whole ? endTowards(ahead, behind) : behind);
    return (tip - behind) * Math.sign(behind - ahead.S) > LEAST_TIP ? tip : null;
  });
}

/** Whether a front has no travelling wave, because the fluid ahead of it is immobile. */
export function isDegenerate(front: Front, lambda: number): boolean {
  const { shock, ahead } = front;
  if (ahead.mobility(ahead.S) > 0) return false;
  const plateau = plateauOf(ahead, shock.speed > 0 ? 1 : -1, endTowards(ahead, stateBehind(shock)), lambda);
  return Number.isNaN(plateau) || Number.isNaN(tipOf(front, lambda));
}

export function withTip(front: Front, lambda: number): Front {
  const tip = tipOf(front, lambda);
  return tip === null || Number.isNaN(tip) ? front : { ...front, shock: { ...front.shock, tip } };
}
