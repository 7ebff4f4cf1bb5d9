import { cellAt, centreOf, widthOf } from "../discretisation/grid.ts";
import { interpolate } from "../numbers.ts";
import type { Setup } from "../simulation/run.ts";
import type { Solution } from "../simulation/solution.ts";
import { forecastOf } from "../theory/evolution.ts";
import { movingShocksAt, stationaryShockAt } from "../theory/shocksAt.ts";
import { stateBehind } from "../theory/travellingWave/orbit.ts";
import { travellingWave } from "../theory/travellingWave/profile.ts";
import { placeOf } from "./comparison.ts";
import type { Shock } from "../theory/waves.ts";

/** A computed front beside its travelling wave, both against the distance from the front's middle. */
export interface FrontComparison {
  shock: Shock;
  x: number[];
  computed: number[];
  /** The run's pressure in those cells. */
  pressure: number[];
  wave: number[];
  /** Where the limit has the shock, and the wave in the p–S plane. */
  at: number;
  orbit: { S: number[]; p: number[] };
  largestDifference: number;
  /** The shock ends on a tangent to h, so its front nears the wave only as 1/t. */
  tangent: boolean;
}

const MOST_POINTS = 400;
const drawn = (_: number, n: number, all: number[]): boolean => n % 4 === 0 || n === all.length - 1;

/** Lays each moving shock's travelling wave over the run, matched where S is half-way. */
export function compareFronts({ model, plan }: Setup, solution: Solution): FrontComparison[] {
  const { t, grid, S, p } = solution;
  const { delta, tau } = model;
  const forecast = forecastOf(model, plan);
  const standing = stationaryShockAt(model, forecast, t)?.x ?? NaN;
  const moving = movingShocksAt(model, forecast, t);
  return moving.flatMap((front) => {
    const { shock, ahead } = front;
    const middle = placeOf(solution, front);
    const wave = travellingWave(front, tau / delta);
    const [way, behind] = [Math.sign(shock.speed), stateBehind(shock)];
    const passing = (share: number): number =>
      wave.s[wave.S.findIndex((at) => (at - ahead.S) / (behind - ahead.S) >= share)];
    const reach = Math.max(
      3 * delta * Math.min(passing(0.9), -passing(0.1)),
      4 * widthOf(grid, cellAt(grid, middle || 0)),
    );
    if (!Number.isFinite(middle + reach)) return [];
    // Behind it there is room for a tip, but other shocks are no part of the front.
    const back = Math.max(
      reach,
      Math.min(1.3 * delta * (wave.turns[1] ?? 3 * (wave.turns[0] ?? 0)), 5 * reach),
    );
    const gaps = moving.map(({ x }) => (x - front.x) / 2).filter((gap) => gap !== 0);
    const [up, down] = way > 0 ? [back, reach] : [reach, back];
    const from = middle + Math.max(-up, ...gaps.filter((gap) => gap < 0));
    const to = middle + Math.min(down, ...gaps.filter((gap) => gap > 0));
    const first = cellAt(grid, Math.max(from, standing < middle ? standing : -Infinity));
    const last = Math.min(cellAt(grid, to), standing > middle ? cellAt(grid, standing) - 1 : Infinity);
    if (last - first < 2) return [];
    const stride = Math.ceil((last - first) / MOST_POINTS);
    const cells = Array.from(
      { length: Math.floor((last - first) / stride) + 1 },
      (_, n) => first + n * stride,
    );
    const x = cells.map((i) => centreOf(grid, i) - middle);
    const computed = cells.map((i) => S[i]);
    const predicted = x.map((offset) => interpolate(wave.s, wave.S, (-way * offset) / delta));
    return {
      shock,
      x,
      computed,
      pressure: cells.map((i) => p[i]),
      wave: predicted,
      at: front.x,
      orbit: { S: wave.S.filter(drawn), p: wave.p.filter(drawn) },
      largestDifference: Math.max(...computed.map((value, n) => Math.abs(value - predicted[n]))),
      tangent: Math.abs(ahead.waveFlux.speed(behind) - shock.speed) < 1e-6 * Math.abs(shock.speed),
    };
  });
}
