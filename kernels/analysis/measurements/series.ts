import { centresOf } from "../../discretisation/grid.ts";
import type { Plan } from "../../discretisation/plan.ts";
import type { Model } from "../../model/model.ts";
import { withUnit } from "../../scenario/scales.ts";
import { porosityAt, saturationRangeAt } from "../../scenario/waterContent.ts";
import type { OnSlice } from "../../simulation/run.ts";
import type { Solution } from "../../simulation/solution.ts";
import { runOnCpu } from "../../simulation/start.ts";
import { sensorAt } from "./sensors.ts";

// Readings against time, and what a run gives for them.

/** θ, the effective saturation, the head −p, and the volumes that have passed the top and the bottom, downwards. */
export type Measured = "theta" | "S" | "head" | "inflow" | "outflow";

/** In the scenario's units. */
export interface Series {
  name: string;
  quantity: Measured;
  t: number[];
  /** Of each reading, below the top. A volume has none. */
  depths?: number[];
  values: number[];
}

export function unitOfMeasured({ scales: { units } }: Model, quantity: Measured): string | undefined {
  return quantity === "head"
    ? units?.pressure
    : quantity === "theta" || quantity === "S"
      ? undefined
      : units?.length;
}

function gauge(
  model: Model,
  { halfLength }: Plan,
  solution: Solution,
): (quantity: Measured, depth: number) => number {
  const { scenario, scales } = model;
  let x: Float64Array | undefined;
  return (quantity, depth) => {
    if (quantity === "inflow" || quantity === "outflow") return scales.pores * solution.passed[quantity];
    const at = depth - halfLength;
    const { S, p } = sensorAt(model, { ...solution, x: (x ??= centresOf(solution.grid)) }, at);
    if (quantity !== "theta") return quantity === "S" ? S : -p;
    const { offset, scale } = saturationRangeAt(scenario, at);
    return porosityAt(scenario, at) * (offset + scale * S);
  };
}

const SLICE_MS = 50;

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
    let before = await run.solution();
    for (let next = 0, told = performance.now(); next < readings.length && !run.done;) {
      await run.advance(0, SLICE_MS);
      const after = await run.solution();
      const [early, late] = [before, after].map((solution) => gauge(model, plan, solution));
      for (; readings[next]?.time <= after.t * (1 + 1e-12); next++) {
        const { time, n, k } = readings[next];
        const [{ quantity }, depth] = [series[n], series[n].depths?.[k] ?? 0];
        const share = after.t > before.t ? (time - before.t) / (after.t - before.t) : 1;
        values[n][k] = (1 - share) * early(quantity, depth) + share * late(quantity, depth);
      }
      before = after;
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

const NAMES = { theta: "θ", S: "S", head: "head", inflow: "inflow", outflow: "outflow" };

/** A probe is named for its depth, and a profile for its time. */
export function nameOfSeries(
  { scales: { units } }: Model,
  quantity: Measured,
  { depth, t }: { depth?: number; t?: number },
): string {
  if (t !== undefined) return `${NAMES[quantity]} at t = ${withUnit(t, units?.time, 6)}`;
  return depth === undefined ? NAMES[quantity] : `${NAMES[quantity]} at ${withUnit(depth, units?.length, 6)}`;
}
