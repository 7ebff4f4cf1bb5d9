import { balanceOf, type Balance } from "../kernels/analysis/measurements/balance.ts";
import { sensorAt } from "../kernels/analysis/measurements/sensors.ts";
import { centresOf } from "../kernels/discretisation/grid.ts";
import type { Plan } from "../kernels/discretisation/plan.ts";
import { type Measured, nameOfSeries, type Series } from "../kernels/analysis/measurements/series.ts";
import { InputError } from "../kernels/errors.ts";
import type { Model } from "../kernels/model/model.ts";
import type { OnSlice } from "../kernels/simulation/run.ts";
import { startOnCpu } from "../kernels/simulation/start.ts";

// Series in time, into the library and out of it.

/** One probe's readings, or the volumes that have passed an end, in the scenario's units. */
export interface Readings {
  quantity: Measured;
  /** Below the top: one for all readings, or one for each. A volume has none. */
  depth?: number | readonly number[];
  t: readonly number[];
  values: readonly number[];
}

const QUANTITIES = ["theta", "S", "head", "inflow", "outflow"];

/** Throws, naming `field`, unless the readings are whole. A value that is NaN or null is a gap. */
export function seriesFrom(model: Model, { quantity, depth, t, values }: Readings, field: string): Series {
  if (!QUANTITIES.includes(quantity))
    throw new InputError(`${field}.quantity`, `must be one of ${QUANTITIES.join(", ")}`);
  if (!(t?.length > 0) || t.length !== values?.length)
    throw new InputError(field, "needs a value for each of its times t");
  const passes = quantity === "inflow" || quantity === "outflow";
  const depths = typeof depth === "number" ? Array.from(t, () => depth) : depth;
  if (!passes && depths?.length !== t.length)
    throw new InputError(`${field}.depth`, "must be a number, or one for each time");
  const kept = (all: readonly number[]): number[] =>
    Array.from(all).filter((_, k) => Number.isFinite(values[k]));
  if (![...kept(t), ...kept(depths ?? [])].every(Number.isFinite))
    throw new InputError(field, "has a time or a depth that is no number");
  const place = passes ? {} : typeof depth === "number" ? { depth } : { t: t[0] };
  return {
    name: nameOfSeries(model, quantity, place),
    quantity,
    t: kept(t),
    values: kept(values),
    ...(!passes && { depths: kept(depths ?? []) }),
  };
}

export interface SampledSeries {
  t: number[];
  balance: Balance[];
  probes: { depth: number; S: number[]; p: number[] }[];
}

const SAMPLES = 500;

export async function sampledSeries(
  model: Model,
  plan: Plan,
  depths: readonly number[],
  onSlice: OnSlice,
): Promise<SampledSeries> {
  const run = await startOnCpu(model, plan, () => onSlice(0));
  const series: SampledSeries = {
    t: [],
    balance: [],
    probes: depths.map((depth) => ({ depth, S: [], p: [] })),
  };
  for await (const solution of run.solutions(onSlice, SAMPLES)) {
    series.t.push(solution.t);
    series.balance.push(balanceOf(run.setup, solution));
    for (const probe of series.probes) {
      const { S, p } = sensorAt(
        model,
        { ...solution, x: centresOf(solution.grid) },
        probe.depth - plan.halfLength,
      );
      probe.S.push(S);
      probe.p.push(p);
    }
  }
  return series;
}
