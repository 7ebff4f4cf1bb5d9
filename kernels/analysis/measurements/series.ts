import { centresOf, faceOf } from "../../discretisation/grid.ts";
import type { Plan } from "../../discretisation/plan.ts";
import { periodAt } from "../../model/flow.ts";
import type { Model } from "../../model/model.ts";
import type { Period } from "../../physics/boundaryConditions.ts";
import { withUnit } from "../../scenario/scales.ts";
import { porosityAt, saturationRangeAt } from "../../scenario/waterContent.ts";
import { type OnSlice } from "../../simulation/run.ts";
import { fieldAt, type Solution } from "../../simulation/solution.ts";
import { runOnCpu } from "../../simulation/start.ts";
import { SLICE_MS } from "../../slices.ts";
import { sensorAt } from "./sensors.ts";

// Readings against time, and what a run gives for them.

/** θ, the effective saturation, the head −p, and the volumes that have passed the top and the bottom, downwards. */
export type Measured = "theta" | "S" | "head" | "inflow" | "outflow";

/** The rates of those volumes. */
const VOLUME_OF = { topFlux: "inflow", bottomFlux: "outflow" } as const;
export type SeriesQuantity = Measured | keyof typeof VOLUME_OF;
const isFlux = (quantity: SeriesQuantity): quantity is keyof typeof VOLUME_OF => quantity in VOLUME_OF;

/** In the scenario's units. */
export interface Series {
  name: string;
  quantity: SeriesQuantity;
  t: number[];
  /** Of each reading, below the top. A volume, a flux or a mean has none. */
  depths?: number[];
  /** For a mean of θ: the ranges of depth that it is over. */
  spans?: [from: number, to: number][];
  values: number[];
}

export function unitOfMeasured({ scales: { units } }: Model, quantity: SeriesQuantity): string | undefined {
  if (isFlux(quantity)) return units ? `${units.length}/${units.time}` : undefined;
  return quantity === "head"
    ? units?.pressure
    : quantity === "theta" || quantity === "S"
      ? undefined
      : units?.length;
}

/** What a series reads at one depth in a solution. For a flux, that is its volume. */
function gauge(
  model: Model,
  { halfLength }: Plan,
  solution: Solution,
): (series: Series, depth: number) => number {
  const { scenario, scales } = model;
  const { grid } = solution;
  let x: Float64Array | undefined;
  function thetaAt(at: number, S: number): number {
    const { offset, scale } = saturationRangeAt(scenario, at);
    return porosityAt(scenario, at) * (offset + scale * S);
  }
  function meanTheta(spans: [number, number][]): number {
    let [water, length] = [0, 0];
    for (const [top, bottom] of spans)
      for (let i = 0; i < grid.cells; i++) {
        const from = Math.max(faceOf(grid, i), top - halfLength);
        const to = Math.min(faceOf(grid, i + 1), bottom - halfLength);
        if (to <= from) continue;
        water += (to - from) * thetaAt((from + to) / 2, fieldAt(grid, solution.S, (from + to) / 2, i));
        length += to - from;
      }
    return water / length;
  }
  return ({ quantity, spans }, depth) => {
    if (spans) return meanTheta(spans);
    const own = isFlux(quantity) ? VOLUME_OF[quantity] : quantity;
    if (own === "inflow" || own === "outflow") return scales.pores * solution.passed[own];
    const at = depth - halfLength;
    const { S, p } = sensorAt(model, { ...solution, x: (x ??= centresOf(grid)) }, at);
    return own === "theta" ? thetaAt(at, S) : own === "S" ? S : -p;
  };
}

type Sample = [t: number, value: number];

/** On the line through two samples. */
function valueAt(time: number, [[t0, v0], [t1, v1]]: Sample[]): number {
  return t1 > t0 ? v0 + ((v1 - v0) * (time - t0)) / (t1 - t0) : v1;
}

/** The slope of the line through two samples, or of the parabola through three, which is the rate that BDF2 takes. */
function rateAt(time: number, samples: Sample[]): number {
  const slopes = samples.slice(1).map(([t, v], n) => (v - samples[n][1]) / (t - samples[n][0]));
  if (slopes.length === 1) return slopes[0];
  const [t0, t1, t2] = samples.map(([t]) => t);
  return slopes[1] + ((slopes[1] - slopes[0]) * (2 * time - t1 - t2)) / (t2 - t0);
}

/**
 * The run's value for every reading. The run keeps its own steps, and each value is interpolated linearly within
 * its step, which is of second order as BDF2 is. A reading past the scenario's last time gets NaN.
 */
export async function simulateSeries(
  model: Model,
  plan: Plan,
  series: Series[],
  onSlice?: OnSlice,
): Promise<{ values: number[][]; warnings: string[] }> {
  const values = series.map(({ t }) => t.map(() => NaN));
  const readings = series
    .flatMap(({ t }, n) => t.map((time, k) => ({ time, n, k })))
    .sort((a, b) => a.time - b.time);
  const run = runOnCpu(model, plan);
  try {
    let solutions = [await run.solution()];
    for (let next = 0, told = performance.now(); next < readings.length && !run.done;) {
      await run.advance(0, SLICE_MS);
      solutions = [...solutions.slice(-2), await run.solution()];
      // A flux jumps at a change of the flow, so no parabola reaches across one.
      const periodOf = (n: number): Period => periodAt(model.flow, (solutions[n].t + solutions[n + 1].t) / 2);
      if (solutions.length === 3 && periodOf(0) !== periodOf(1)) solutions.shift();
      const gauges = solutions.map((solution) => [solution.t, gauge(model, plan, solution)] as const);
      for (; readings[next]?.time <= gauges[gauges.length - 1][0] * (1 + 1e-12); next++) {
        const { time, n, k } = readings[next];
        const own = series[n];
        const samples = (count: number): Sample[] =>
          gauges.slice(-count).map(([t, read]) => [t, read(own, own.depths?.[k] ?? 0)]);
        values[n][k] = isFlux(own.quantity) ? rateAt(time, samples(3)) : valueAt(time, samples(2));
      }
      if (performance.now() - told < SLICE_MS) continue;
      await onSlice?.(run.t);
      told = performance.now();
    }
    return { values, warnings: run.warnings };
  } finally {
    run.solver.dispose();
  }
}

export const rootMeanSquare = (values: number[]): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** The root mean square over all the readings of several series, from each series' own. */
export const pooledMisfit = (series: { count: number; rmse: number }[]): number =>
  Math.sqrt(
    series.reduce((sum, { count, rmse }) => sum + count * rmse ** 2, 0) /
      series.reduce((sum, { count }) => sum + count, 0),
  );

const NAMES = {
  theta: "θ",
  S: "S",
  head: "head",
  inflow: "inflow",
  outflow: "outflow",
  topFlux: "flux at the top",
  bottomFlux: "flux at the bottom",
};

/** A probe is named for its depth, and a profile for its time. */
export function nameOfSeries(
  { scales: { units } }: Model,
  quantity: SeriesQuantity,
  { depth, t }: { depth?: number; t?: number },
): string {
  if (t !== undefined) return `${NAMES[quantity]} at t = ${withUnit(t, units?.time, 6)}`;
  return depth === undefined ? NAMES[quantity] : `${NAMES[quantity]} at ${withUnit(depth, units?.length, 6)}`;
}
