import { bisect } from "../../numbers.ts";
import type { Flux } from "../../physics/flux.ts";
import type { Half } from "../halves.ts";
import type { Shock } from "../waves.ts";

// The travelling wave of a front that runs at the speed c into the state S_a (Mitra, Köppl, Pop, van Duijn and
// Helmig, arXiv:1906.08134). With s the distance towards its back in units of δ, λ = τ/δ and T the factor on τ,
//
//     λ T |c| dS/ds = p_c(S) − p,      dp/ds = −sign(c) (c (S − S_a) − F(S) + F(S_a)) / h(S).
//
// At λ = 0 that is Mitra and van Duijn, eq. (3.10). Between two extrema S moves one way, so it can replace s.
// The dynamic pressure q = |p_c − p| then obeys
//
//     q dq = λ c T (c (S − S_a) − F(S) + F(S_a)) dS / h − q |dp_c|,
//
// and the orbit turns where q comes back to 0.

/** The points ahead of a front: their state, and the flux, mobility and pressure curve that they follow from it. */
export interface Ahead extends Pick<Half, "S" | "rock" | "mobility" | "curve" | "full"> {
  waveFlux: Pick<Flux, "h" | "speed">;
}

/** A moving shock, with the points that it runs into. */
export interface Front {
  shock: Shock;
  ahead: Ahead;
}

/** One interval in S, with all that the orbit's equation needs there but c and λ. */
export interface Interval {
  from: number;
  to: number;
  /** S − S_a and F − F(S_a), at its middle. */
  jump: number;
  fluxJump: number;
  /** T dS/h */
  weight: number;
  /** |dp_c| */
  pressureDrop: number;
}

export const stateBehind = ({ above, below, speed }: Shock): number => (speed > 0 ? above : below);

/**
 * Tabulates the equation from each of `stops` to the next. Nodes crowd at every stop, where the orbit leaves or nears
 * an equilibrium. The first and the last stop are left out, for p_c may jump there, or have no bound.
 */
export function tabulate(ahead: Ahead, stops: number[], count: number, curve = ahead.curve): Interval[] {
  const { waveFlux, mobility, rock } = ahead;
  const node = (n: number): number => {
    const leg = Math.floor(n / count);
    return stops[leg] + (stops[leg + 1] - stops[leg]) * Math.sin((Math.PI / 2) * (n / count - leg)) ** 2;
  };
  const fluxAhead = waveFlux.h(ahead.S);
  const intervals: Interval[] = [];
  for (let n = 2, from = node(1), p = curve(from); n < count * (stops.length - 1); n++) {
    const to = node(n);
    const middle = (from + to) / 2;
    const h = mobility(middle);
    intervals.push({
      from,
      to,
      jump: middle - ahead.S,
      fluxJump: waveFlux.h(middle) - fluxAhead,
      // Where nothing is mobile, the front has no width.
      weight: h > 0 ? ((rock.tauFactor?.value(middle) ?? 1) * (to - from)) / h : 0,
      pressureDrop: Math.abs(p - (p = curve(to))),
    });
    from = to;
  }
  return intervals;
}

/**
 * Integrates q from 0 by the θ-method, and returns the S at which the orbit turns, or null if it runs through every
 * interval. `visit` gets q at the end of each, and its mean there.
 */
export function shoot(
  intervals: Interval[],
  c: number,
  lambda: number,
  visit?: (interval: Interval, q: number, mean: number) => void,
): number | null {
  let q = 0;
  for (const interval of intervals) {
    const { from, to, jump, fluxJump, weight, pressureDrop } = interval;
    // The trapezoid rule, shifted towards backward Euler where a small λ makes the equation stiff.
    const explicit = q < pressureDrop ? q / (2 * pressureDrop) : 1 / 2;
    const implicit = (1 - explicit) * pressureDrop;
    // The new q solves q² + 2 implicit q = known.
    const known = q * (q - 2 * explicit * pressureDrop) + 2 * lambda * c * weight * (c * jump - fluxJump);
    if (known < 0) return from + ((to - from) * q * q) / (q * q - known);
    const before = q;
    q = known > 0 ? known / (implicit + Math.sqrt(implicit * implicit + known)) : 0;
    visit?.(interval, q, q + explicit * (before - q));
  }
  return null;
}

/** The τ/δ = h p_c′² / (4 T c (F′ − c)) at which the state behind the front becomes a spiral. */
function spiralOnset({ shock, ahead: { S, rock, waveFlux, mobility, curve } }: Front): number {
  const behind = stateBehind(shock);
  const step = 1e-6 * (S - behind);
  const steepness = (curve(behind + step) - curve(behind)) / step;
  const compression =
    4 * (rock.tauFactor?.value(behind) ?? 1) * shock.speed * (waveFlux.speed(behind + step) - shock.speed);
  return compression > 0 ? (mobility(behind) * steepness ** 2) / compression : Infinity;
}

/**
 * The τ/δ above which the front overshoots, if `lambda` is above it; otherwise null. A shock that ends
 * on a tangent has no spiral, so its onset is found by shooting.
 */
export function overshootOnset(front: Front, lambda: number): number | null {
  const { shock, ahead } = front;
  if (lambda === 0 || Math.abs(shock.above - shock.below) < 1e-4) return null;
  const spiral = spiralOnset(front);
  const intervals = tabulate(ahead, [ahead.S, stateBehind(shock)], 200);
  function overshoots(ratio: number): boolean {
    // A monotone orbit ends with a q no larger than the fall in p_c that is left, a third of the last interval's.
    let passes = false;
    const turn = shoot(intervals, shock.speed, ratio, (each, q) => (passes = q > 3 * each.pressureDrop));
    return ratio > spiral || (turn === null && passes);
  }
  return overshoots(lambda) ? bisect(0, Math.min(lambda, spiral), overshoots, 16) : null;
}
