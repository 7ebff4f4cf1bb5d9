import type { Front } from "./travellingWave/orbit.ts";
import { type Half, halfOf, type Halves } from "./halves.ts";
import type { Limit } from "./limit.ts";
import { type Ahead, stateBehind } from "./travellingWave/orbit.ts";
import { endTowards, plateauOf } from "./travellingWave/plateau.ts";
import { chordSpeed, type Shock, speedsOf, type Wave } from "./waves.ts";

// The Riemann solution with relaxation. A front that ends on a plateau takes its half there, and the usual
// construction joins what is then left, provided that its waves are the slower.

/** A plateau can have another behind it, where the shock back from it overshoots in turn. */
export const MOST_PLATEAUS = 2;

/** The fronts to try, in order: both, then each alone. */
export function choicesOf<Each>(rising: Each | null, sinking: Each | null): (Each | null)[][] {
  const alone = [sinking && [null, sinking], rising && [rising, null]].filter((choice) => choice !== null);
  return rising && sinking ? [[rising, sinking], ...alone] : alone;
}

/** Whether no wave overtakes the one below it. */
export const ascends = (speeds: number[]): boolean =>
  speeds.every((c, n) => n === 0 || c >= speeds[n - 1] - 1e-9 * Math.abs(c));

/** The front that takes the place of a half's outermost wave, if it has a plateau. */
function plateauFront(ahead: Ahead, way: 1 | -1, outer: Wave | undefined, lambda: number): Shock | null {
  if (outer?.type !== "shock" || way * outer.speed <= 0) return null;
  const S = plateauOf(ahead, way, endTowards(ahead, stateBehind(outer)), lambda);
  if (S === null || Number.isNaN(S)) return null;
  const [above, below] = way > 0 ? [S, ahead.S] : [ahead.S, S];
  return { type: "shock", above, below, speed: chordSpeed(ahead.waveFlux, above, below), plateau: true };
}

/** A half that a front has left on its plateau. A draining one has lowered its least S, on which trapping depends. */
function onPlateau(half: Half, S: number): Half {
  const moved = halfOf(half.rock, { S, p: half.curve(S) });
  return half.rock.trapping && S < half.S ? moved : { ...half, S, curve: moved.curve };
}

/** `solve` is the construction without plateaus. */
export function withPlateaus(
  halves: Halves,
  lambda: number,
  solve: (halves: Halves) => Limit,
  aheads: Half[] = [halves.top, halves.bottom],
  depth = MOST_PLATEAUS,
): Limit {
  const base = solve(halves);
  if (depth === 0) return base;
  const rising = plateauFront(aheads[0], -1, base.waves.at(0), lambda);
  const sinking = plateauFront(aheads[1], 1, base.waves.at(-1), lambda);
  for (const fronts of choicesOf(rising, sinking)) {
    const left = aheads.map((ahead, n) => (fronts[n] ? onPlateau(ahead, stateBehind(fronts[n])) : ahead));
    // The cells at x = 0 never see a plateau, which forms on its way. So each half keeps its pressure there.
    const [top, bottom] = [halves.top, halves.bottom].map(({ p, curve }, n) => ({ ...left[n], p, curve }));
    const inner = withPlateaus({ top, bottom }, lambda, solve, left, depth - 1);
    const waves = [fronts[0], ...inner.waves, fronts[1]].filter((wave) => wave !== null);
    if (ascends(waves.flatMap(speedsOf))) return { ...inner, top: base.top, waves };
  }
  return base;
}

/** Each moving shock of a solution with the points that it runs into, which the fronts before it have moved. */
export function frontsBetween({ top, bottom }: Halves, waves: Wave[]): Front[] {
  function into(ahead: Half, way: 1 | -1): Front[] {
    const fronts: Front[] = [];
    for (const wave of way > 0 ? waves.toReversed() : waves) {
      const S = way > 0 ? wave.above : wave.below;
      if (wave.type === "shock" && way * wave.speed > 0) fronts.push({ shock: wave, ahead });
      ahead = wave.type === "shock" && wave.plateau ? onPlateau(ahead, S) : { ...ahead, S };
    }
    return fronts;
  }
  return [...into(top, -1), ...into(bottom, 1).reverse()];
}
