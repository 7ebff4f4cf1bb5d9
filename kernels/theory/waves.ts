import { bisect, interpolate, linspace, type RealFunction } from "../numbers.ts";
import type { Flux } from "../physics/flux.ts";

/** One wave of a self-similar solution. `above` and `below` are the saturations on its two sides. */
export type Wave =
  | {
      type: "shock" | "stationaryShock";
      above: number;
      below: number;
      speed: number;
      /** In the observed limit: the extreme S within a front that overshoots, or that the state behind is a plateau. */
      tip?: number;
      plateau?: true;
    }
  | { type: "rarefaction"; above: number; below: number; fromSpeed: number; toSpeed: number };

export type Shock = Extract<Wave, { speed: number }>;
type Rarefaction = Exclude<Wave, Shock>;

/** S as a function of ξ = x/t: the state far above, then waves in order of speed. */
export interface RiemannSolution {
  top: number;
  waves: Wave[];
  /** h over the porosity, above x = 0 and below: the slopes of these are the speeds within fans. */
  fluxes: [Flux, Flux];
  /** The waves that start at the column's other boundaries. */
  elsewhere: { at: number; solution: RiemannSolution }[];
}

/** The speeds of a wave's upper and lower edge. */
export function speedsOf(wave: Wave): [number, number] {
  return wave.type === "rarefaction" ? [wave.fromSpeed, wave.toSpeed] : [wave.speed, wave.speed];
}

export function shocksOf({ waves }: RiemannSolution): Shock[] {
  return waves.filter((wave) => wave.type !== "rarefaction");
}

/** Rankine–Hugoniot: c = [h]/[S] (Mitra and van Duijn, eq. (3.9)). */
export function chordSpeed({ h }: Pick<Flux, "h">, above: number, below: number): number {
  return (h(above) - h(below)) / (above - below);
}

function fluxOf({ fluxes }: RiemannSolution, fan: Rarefaction): Flux {
  return fluxes[fan.fromSpeed + fan.toSpeed < 0 ? 0 : 1];
}

function sampler(
  solution: RiemannSolution,
  inFan: (wave: Rarefaction, flux: Flux) => RealFunction,
): RealFunction {
  const { top, waves } = solution;
  const pieces = waves.map((wave) => {
    const [from, to] = speedsOf(wave);
    return {
      from,
      to,
      below: wave.below,
      inside: wave.type === "rarefaction" ? inFan(wave, fluxOf(solution, wave)) : null,
    };
  });
  return (xi) => {
    let S = top;
    for (const piece of pieces) {
      if (xi < piece.from) break;
      if (piece.inside && xi < piece.to) return piece.inside(xi);
      S = piece.below;
    }
    return S;
  };
}

/** S(ξ) to twelve digits. On a shock it gives the state below. */
export function exactProfile(solution: RiemannSolution): RealFunction {
  return sampler(
    solution,
    (fan, flux) => (xi) => bisect(fan.above, fan.below, (S) => flux.speed(S) >= xi, 40),
  );
}

/** Points (ξ, S) along a rarefaction. A kink of h is a constant state, so it gets a point on each side. */
function fanPoints(flux: Flux, fan: Rarefaction, intervals: number): { xi: number[]; S: number[] } {
  const direction = Math.sign(fan.below - fan.above);
  const kinks = flux.kinks
    .flatMap((S) => [S - 1e-10, S + 1e-10])
    .filter((S) => (S - fan.above) * (S - fan.below) < 0);
  const S = [...linspace(fan.above, fan.below, intervals), ...kinks].sort((a, b) => direction * (a - b));
  let xi = fan.fromSpeed;
  const speeds = S.map((s, i) => (xi = i === 0 ? xi : Math.min(Math.max(xi, flux.speed(s)), fan.toSpeed)));
  return { xi: speeds.with(-1, fan.toSpeed), S };
}

/** S(ξ) with rarefactions tabulated: for distances and charts, which ask for it a million times. */
export function quickProfile(solution: RiemannSolution): RealFunction {
  return sampler(solution, (fan, flux) => {
    const points = fanPoints(flux, fan, 1024);
    return (xi) => interpolate(points.xi, points.S, xi);
  });
}

/** The corners of the solution's graph over ξ, with shocks as vertical segments. */
export function outline(solution: RiemannSolution, intervals = 64): { xi: number[]; S: number[] } {
  const parts = solution.waves.map((wave) =>
    wave.type === "rarefaction"
      ? fanPoints(fluxOf(solution, wave), wave, intervals)
      : { xi: [wave.speed, wave.speed], S: [wave.above, wave.below] },
  );
  return { xi: parts.flatMap((part) => part.xi), S: parts.flatMap((part) => part.S) };
}
