import type { State } from "../laws/law.ts";
import { none } from "../laws/none.ts";
import { play } from "../laws/play.ts";
import { halfCurve, type Rock } from "../model/rock.ts";
import { clamp, type RealFunction } from "../numbers.ts";
import { startOf } from "../run/scaled.ts";
import type { AdaptiveProblem } from "./problem.ts";
import { SmoothRock } from "./rock.ts";

export function canForget({ expands, stretches }: AdaptiveProblem): boolean {
  return expands && stretches.some(({ rock }) => rock.law.memory > 0);
}

/**
 * A rock without memory, in which a point that moves one way from `start` has the same pressures. Where its
 * curve jumps there, as to an entry pressure, the jump becomes a band of play: Newton's method cycles on a cliff.
 */
function alongOneCurve(rock: Rock, start: State): Rock {
  const curve = halfCurve(rock, start);
  const [drier, wetter] = [-1e-12, 1e-12].map((nudge) => clamp(start.S + nudge, 0, 1));
  const cliff = curve(drier) - curve(wetter);
  const under = (law: Rock["law"], imbibition: RealFunction, drainage: RealFunction): Rock => ({
    ...rock,
    law,
    capillary: { ...rock.capillary, imbibition, drainage, parameters: {} },
  });
  if (!(cliff > 1e-6 * Math.abs(start.p) && cliff < Infinity)) return under(none, curve, curve);
  const imbibition = (S: number): number => (S < start.S ? curve(S) - cliff : curve(Math.max(S, wetter)));
  return under(play, imbibition, (S) => imbibition(S) + cliff);
}

/** The step problem with no cell keeping a past. It leaves out whatever a point that turns would leave behind. */
export function withoutPasts(problem: AdaptiveProblem): AdaptiveProblem {
  const { units, beyond } = problem;
  const stretches = problem.stretches.map((stretch) => {
    const { original } = stretch.rock;
    if (original.law.memory === 0) return stretch;
    const { S, p } = startOf(stretch.rock, beyond[stretch.from < 0 ? 0 : 1], stretch.pressure);
    const rock = alongOneCurve(original, { S, p: p * units.pressure });
    return { ...stretch, rock: new SmoothRock(rock, units, S) };
  });
  return { ...problem, stretches };
}
