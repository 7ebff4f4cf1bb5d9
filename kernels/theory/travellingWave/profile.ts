import { halfCurve } from "../../physics/rock.ts";
import { type Front, shoot, stateBehind, tabulate } from "./orbit.ts";
import { endTowards, upToSaddle } from "./plateau.ts";

/** A front from its foot to its back. */
export interface TravellingWave {
  /** The distance towards the back in units of δ, and 0 where S is half-way. */
  s: number[];
  S: number[];
  p: number[];
  /** The s of each extremum of S. */
  turns: number[];
}

/** A spiral is followed for this many turns, or until it is this near its centre. */
const SPIRAL = { turns: 12, radius: 1e-4 };
/** The equation in q needs some relaxation. This much changes no digit that is shown. */
const LEAST_LAMBDA = 1e-9;

/**
 * The whole orbit of a front. From each extremum its points follow the scanning curve that starts there. If that is
 * vertical they rest, while the pressure crosses to the other main curve.
 */
export function travellingWave(front: Front, ratio: number, count = 2000): TravellingWave {
  const { shock, ahead } = front;
  const { rock, waveFlux, mobility } = ahead;
  const [c, behind, lambda] = [shock.speed, stateBehind(shock), Math.max(ratio, LEAST_LAMBDA)];
  const end = endTowards(ahead, behind);
  let { curve } = ahead;
  let intervals = upToSaddle(front, count);
  const wave: TravellingWave = { s: [0], S: [intervals[0].from], p: [curve(intervals[0].from)], turns: [] };
  function add(length: number, S: number, p: number): void {
    wave.s.push(wave.s[wave.s.length - 1] + (length < Infinity ? length : 0));
    wave.S.push(S);
    wave.p.push(p);
  }
  while (wave.turns.length < SPIRAL.turns) {
    const turn = shoot(intervals, c, lambda, ({ from, to, jump, weight }, q, mean) => {
      const length = (lambda * Math.abs(c * weight) * mobility(ahead.S + jump)) / mean;
      add(length, to, curve(to) - Math.sign(to - from) * q);
    });
    if (turn === null || shock.plateau || Math.abs(turn - behind) < SPIRAL.radius) break;
    // Up to a turn q² falls linearly with S, so the mean of 1/q is twice its first value.
    const [S, p] = [wave.S[wave.S.length - 1], curve(turn)];
    const rate =
      Math.abs(curve(S) - wave.p[wave.p.length - 1]) /
      (lambda * (rock.tauFactor?.value(S) ?? 1) * Math.abs(c));
    add((2 * Math.abs(turn - S)) / rate, turn, p);
    wave.turns.push(wave.s[wave.s.length - 1]);
    curve = halfCurve(rock, { S: turn, p });
    const back = (turn - behind) * (end - behind) > 0 ? ahead.S : end;
    intervals = tabulate(ahead, [turn, behind, back], count / 10, curve);
    const onward = curve(intervals[0].from);
    const gradient = (c * (turn - ahead.S) - waveFlux.h(turn) + waveFlux.h(ahead.S)) / mobility(turn);
    add(Math.abs((onward - p) / gradient), turn, onward);
  }
  const half = wave.S.findIndex((S) => (S - ahead.S) / (behind - ahead.S) >= 1 / 2 - 1e-9);
  const centred = (s: number): number => s - wave.s[half];
  return { ...wave, s: wave.s.map(centred), turns: wave.turns.map(centred) };
}
