import { classicalWaves } from "./envelope.ts";
import { areAlike, hasHysteresis, type Half, type Halves } from "./halves.ts";
import {
  boundSides,
  caseOf,
  greatestState,
  heldShock,
  SAME,
  which,
  type Case,
  type Sides,
  type Which,
} from "./interface.ts";
import { exactProfile, speedsOf, type RiemannSolution, type Wave } from "./waves.ts";

/** The two sides of x = 0. The pressure is null where the limit does not fix a finite one. */
export interface InterfaceState extends Sides {
  /** Of the wetting phase, downwards. */
  flux: number;
  pressure: number | null;
}

/** The vanishing-capillarity solution. */
export interface Limit extends RiemannSolution {
  case: Case;
  /** The halves that hysteresis keeps at their initial saturation. */
  frozen: Which | null;
  interface: InterfaceState;
}

/** Whether the pressure holds a shock at x = 0, which then passes less than the halves could. */
export function holdsShock(limit: Limit | null): limit is Limit & { case: "A" | "B" } {
  return limit?.case === "A" || limit?.case === "B";
}

function solutionOf({ top, bottom }: Halves, waves: Wave[]): RiemannSolution {
  return { top: top.S, waves, fluxes: [top.waveFlux, bottom.waveFlux], elsewhere: [] };
}

/** Each half holds the classical solution from its start to its side of x = 0: Mitra and van Duijn, eqs. (4.8) and (4.10). */
export function joinedAt(halves: Halves, { above, below }: Sides, pressure: number): Omit<Limit, "case"> {
  const { top, bottom } = halves;
  const jump: Wave[] =
    Math.abs(above - below) > SAME ? [{ type: "stationaryShock", above, below, speed: 0 }] : [];
  const between = (half: Half, from: number, to: number): Wave[] =>
    Math.abs(from - to) > SAME ? classicalWaves(half.waveFlux, from, to) : [];
  return {
    ...solutionOf(halves, [...between(top, top.S, above), ...jump, ...between(bottom, below, bottom.S)]),
    frozen: which(
      above === top.S && hasHysteresis(top.rock),
      below === bottom.S && hasHysteresis(bottom.rock),
    ),
    interface: {
      flux: bottom.flux.h(below),
      above,
      below,
      pressure: Number.isFinite(pressure) ? pressure : null,
    },
  };
}

/** With one flux, the waves of the two halves join up into the classical solution. */
function classicalLimit(halves: Halves): Omit<Limit, "case"> {
  const { top, bottom } = halves;
  const { flux } = top;
  const classical = solutionOf(halves, classicalWaves(top.waveFlux, top.S, bottom.S));
  const standing = classical.waves.find((wave) => wave.type === "stationaryShock");
  const sampled = exactProfile(classical)(0);
  const S = Math.abs(sampled - flux.peak) < 1e-11 ? flux.peak : sampled;
  const { above, below } = standing ?? { above: S, below: S };
  // The half that a wave has passed through sets the pressure beside x = 0.
  const pressure = (S === bottom.S ? top : bottom).curve(S);
  const fixed =
    !standing && Number.isFinite(pressure) && (classical.waves.length > 0 || !hasHysteresis(top.rock));
  return {
    ...classical,
    frozen: null,
    interface: { flux: flux.h(below), above, below, pressure: fixed ? pressure : null },
  };
}

/** The limit in which the halves pass all that they can. */
export function boundLimit(halves: Halves): Limit {
  const { top, bottom } = halves;
  if (areAlike(halves)) {
    const limit = classicalLimit(halves);
    return { ...limit, case: top.flux.singlePeak ? caseOf(halves, null) : caseByDirection(halves, limit) };
  }
  const sides = boundSides(halves);
  // The half at its bound has a thin layer, which brings it to the other's pressure.
  const pressure = { top: bottom.curve(sides.below), bottom: top.curve(sides.above), both: NaN }[sides.bound];
  const limit = joinedAt(halves, sides, pressure);
  return { ...limit, frozen: null, case: caseByDirection(halves, limit) };
}

/** Beyond the paper's assumptions, its names go by where the waves travel. */
function caseByDirection({ top, bottom }: Halves, { waves }: RiemannSolution): Case {
  if (waves.length === 0 || (top.rock === bottom.rock && top.S <= bottom.S))
    return top.S < bottom.S ? "stable" : "uniform";
  const speeds = waves.flatMap(speedsOf);
  return speeds.every((c) => c >= 0) ? "I" : speeds.every((c) => c <= 0) ? "II" : "III";
}

/** With vertical scanning curves, waves that all leave x = 0 the same way never meet hysteresis. */
function escapesHysteresis({ rock }: Half, { waves }: RiemannSolution): boolean {
  const speeds = waves.flatMap(speedsOf);
  return (
    !hasHysteresis(rock) || (rock.law.freezes && (speeds.every((c) => c > 0) || speeds.every((c) => c < 0)))
  );
}

/** A sloped line from there never comes down, and a run depends on how its table ends the curve. */
function startsAtInfinity(half: Half): boolean {
  const { law, capillary } = half.rock;
  return !law.freezes && !Number.isFinite(law.scanningCurve(capillary, half)(0.5));
}

/** It is no doubt about the limit: front tracking has the answer. */
export const UNDER_PRESSURE = "a saturated zone is under pressure, which has no closed form";

/** Under Richards' equation no shock stands within a rock. But a zone that fills is pressed by all that lies above it. */
function richardsLimit(halves: Halves): Limit | string {
  const { top, bottom } = halves;
  const free = areAlike(halves)
    ? top.S <= bottom.full
    : top.S < 1 && bottom.S < 1 && top.flux.h(top.S) < bottom.flux.h(bottom.full);
  return free ? boundLimit(halves) : UNDER_PRESSURE;
}

/** The limit of a step, or why the theory has none. */
export function limitOf(halves: Halves): Limit | string {
  const { top, bottom } = halves;
  if (top.rock.richards) return richardsLimit(halves);
  if ((top.S !== bottom.S || top.rock !== bottom.rock) && [top, bottom].some(startsAtInfinity))
    return "a scanning line cannot start from an infinite pressure; move the state a little inside (0, 1)";
  const held = heldShock(halves);
  if (held) return { ...joinedAt(halves, held, held.pressure), case: caseOf(halves, held) };

  const limit = boundLimit(halves);
  const belowDips = ({ flux }: Half): boolean =>
    flux.singlePeak || limit.interface.flux < (1 - 1e-6) * flux.h(flux.shoulder);
  if (!areAlike(halves))
    return [top, bottom].every(belowDips)
      ? limit
      : "where the halves differ, the theory needs fluxes that rise from 0 to one peak and fall to 0";
  return top.flux.singlePeak ||
    greatestState(halves) < top.flux.shoulder - SAME ||
    escapesHysteresis(top, limit)
    ? limit
    : "with hysteresis and these states, the theory needs a flux that rises from 0 to one peak and falls to 0";
}
