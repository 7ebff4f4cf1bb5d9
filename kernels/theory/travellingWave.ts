import { bisect, type RealFunction } from "../numbers.ts";
import type { Flux } from "../physics/flux.ts";
import type { Rock } from "../physics/rock.ts";
import type { Shock } from "./waves.ts";

/** A moving shock, with its flux, its mobility h and the curve p(S) that cells follow as it passes them. */
export interface Front {
  shock: Shock;
  rock: Rock;
  flux: Flux;
  mobility: RealFunction;
  pressure: RealFunction;
}

export interface TravellingWave {
  /** η = (x − ct)/δ, ascending, and 0 where S is half-way. */
  eta: number[];
  S: number[];
  /** The profile arrives at the state behind with a slope, so it runs past it. */
  overshoots: boolean;
}

function sidesOf({ above, below, speed }: Shock): [ahead: number, behind: number] {
  return speed > 0 ? [below, above] : [above, below];
}

/**
 * Integrates h(S) p′ = c (S − S_l) − (F(S) − F(S_l)) with p = p_c(S) + λ c S′, where λ = τ(S)/δ.
 * At λ = 0 that is Mitra and van Duijn, eq. (3.10).
 * With s = |S′| as a function of the distance σ in S from the state ahead, this is
 *
 *     |c| d(λ s)/dσ = |p′|/s − |dp_c/dS|,
 *
 * which is stiff for small λ. An implicit step is a quadratic in s, and at λ = 0 gives the usual profile.
 */
export function travellingWave(
  { shock, rock, flux, mobility, pressure }: Front,
  lambda: number,
  steps = 4000,
): TravellingWave {
  const [ahead, behind] = sidesOf(shock);
  // Nodes crowd at both ends, where the profile has its long tails.
  const node = (i: number): number => ahead + (behind - ahead) * Math.sin((Math.PI * i) / (2 * steps)) ** 2;
  const S = [node(1)];
  const distance = [0];
  let [slope, inertia] = [0, 0];
  let p = pressure(S[0]);
  for (let i = 2; i < steps; i++) {
    const [from, to] = [node(i - 1), node(i)];
    const middle = (from + to) / 2;
    const h = flux.h(middle);
    const gradient = Math.abs(h - flux.h(ahead) - shock.speed * (middle - ahead)) / mobility(middle);
    const drive = gradient * Math.abs(to - from);
    const next = pressure(to);
    const resistance = Math.abs(next - p) - inertia * slope;
    inertia = lambda * (rock.tauFactor?.value(to) ?? 1) * Math.abs(shock.speed);
    const root = Math.sqrt(resistance ** 2 + 4 * inertia * drive);
    slope = resistance > 0 ? (2 * drive) / (resistance + root) : (root - resistance) / (2 * inertia);
    if (!(slope < Infinity)) slope = 0; // An immobile stretch of S, or a flat one of p_c, has no width.
    p = next;
    S.push(to);
    distance.push(distance[i - 2] + (slope > 0 ? Math.abs(to - from) / slope : 0));
  }
  const centre = distance[steps / 2 - 1];
  const eta = distance.map((d) => Math.sign(shock.speed) * (centre - d));
  const overshoots = inertia * slope > 10 * Math.abs(pressure(behind) - p) && inertia * slope > 0;
  return shock.speed > 0 ? { eta: eta.reverse(), S: S.reverse(), overshoots } : { eta, S, overshoots };
}

/** The τ/δ = h p_c′² / (4 c (F′ − c)) at which the state behind the front becomes a spiral. */
function spiralOnset({ shock, rock, flux, mobility, pressure }: Front): number {
  const [ahead, behind] = sidesOf(shock);
  const step = 1e-6 * (ahead - behind);
  const steepness = (pressure(behind + step) - pressure(behind)) / step;
  const compression =
    4 * (rock.tauFactor?.value(behind) ?? 1) * shock.speed * (flux.speed(behind + step) - shock.speed);
  return compression > 0 ? (mobility(behind) * steepness ** 2) / compression : Infinity;
}

/**
 * The τ/δ above which the front overshoots, if `lambda` is above it; otherwise null. A shock that ends
 * on a tangent has no spiral, so its onset is found by shooting.
 */
export function overshootOnset(front: Front, lambda: number): number | null {
  if (lambda === 0 || Math.abs(front.shock.above - front.shock.below) < 1e-4) return null;
  const spiral = spiralOnset(front);
  const overshoots = (ratio: number): boolean =>
    ratio > spiral || travellingWave(front, ratio, 200).overshoots;
  return overshoots(lambda) ? bisect(0, Math.min(lambda, spiral), overshoots, 16) : null;
}
