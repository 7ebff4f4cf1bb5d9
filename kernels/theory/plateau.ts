import { bisect } from "../numbers.ts";
import { classicalWaves } from "./envelope.ts";
import type { Half } from "./halves.ts";
import { chordSpeed, speedsOf, type Shock, type Wave } from "./waves.ts";

// Non-classical fronts without hysteresis: van Duijn, Peletier and Pop (2007).

const STEPS = 3000;

/**
 * Follows the travelling wave that leaves the state ahead, for a front with `behind` at its back, and says
 * whether it runs past that state. With T the factor on τ, s = T |S′|, σ the distance in S and λ = τ/δ,
 *
 *     λ |c| s ds/dσ = T |c (S − S_ahead) − (F − F_ahead)|_signed / h − |p′| s.
 */
function runsPast(
  { S: ahead, rock, waveFlux: flux, mobility, curve }: Half,
  behind: number,
  lambda: number,
): boolean {
  const c = chordSpeed(flux, ahead, behind);
  const inertia = lambda * Math.abs(c);
  const node = (i: number): number => ahead + (behind - ahead) * Math.sin((Math.PI * i) / (2 * STEPS)) ** 2;
  let [slope, p] = [0, curve(node(1))];
  for (let i = 2; i < STEPS; i++) {
    const [from, to] = [node(i - 1), node(i)];
    const h = mobility((from + to) / 2);
    if (!(h > 0)) continue;
    const drive =
      (Math.sign(c) *
        (c * ((from + to) / 2 - ahead) - flux.h((from + to) / 2) + flux.h(ahead)) *
        (to - from)) /
      h;
    const pressureDrop = Math.abs(p - (p = curve(to)));
    const factor = rock.tauFactor?.value((from + to) / 2) ?? 1;
    // The trapezoid rule where the slope changes slowly, and a backward step where that would ring.
    const late = Math.max(0.5, 1 - (inertia * slope) / pressureDrop || 0);
    const known = inertia * slope ** 2 + 2 * factor * drive - 2 * (1 - late) * pressureDrop * slope;
    if (!(known > 0)) return false;
    slope = known / (late * pressureDrop + Math.sqrt((late * pressureDrop) ** 2 + inertia * known));
  }
  return true;
}

/**
 * The front that runs into a half from saddle to saddle, towards the saturation `end`, 0 or 1. `way` is 1 into
 * the bottom half and −1 into the top. Null if τ/δ is too small for one.
 */
export function plateauFront(half: Half, way: 1 | -1, end: number, lambda: number): Shock | null {
  const { S: ahead, waveFlux: flux } = half;
  const outer = way > 0 ? classicalWaves(flux, end, ahead).at(-1) : classicalWaves(flux, ahead, end).at(0);
  if (outer?.type !== "shock" || way * outer.speed <= 0) return null;
  const tangent = way > 0 ? outer.above : outer.below;
  const short = (S: number): boolean => way * chordSpeed(flux, ahead, S) <= 0 || !runsPast(half, S, lambda);
  const first = tangent + 1e-4 * (end - tangent);
  if (tangent === end || short(first)) return null;
  const plateau = bisect(first, end, short, 30);
  const [above, below] = way > 0 ? [plateau, ahead] : [ahead, plateau];
  return { type: "shock", above, below, speed: chordSpeed(flux, above, below) };
}

/**
 * The waves from `above` to `below` with as many of the two fronts as fit: the classical solution between
 * their plateaus must be slower than both.
 */
export function wavesWithin(
  { waveFlux }: Half,
  [above, below]: [number, number],
  rising: Shock | null,
  sinking: Shock | null,
): Wave[] {
  const tries = [
    [rising, sinking],
    [null, sinking],
    [rising, null],
    [null, null],
  ].map(([first, last]): Wave[] => [
    ...(first ? [first] : []),
    ...classicalWaves(waveFlux, first?.below ?? above, last?.above ?? below),
    ...(last ? [last] : []),
  ]);
  const ordered = (waves: Wave[]): boolean =>
    waves.flatMap(speedsOf).every((c, n, all) => n === 0 || c >= all[n - 1] - 1e-9 * Math.abs(c));
  return tries.find(ordered) ?? tries[3];
}
