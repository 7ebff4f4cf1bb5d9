import type { Dated } from "../kernels/analysis/measurements/breakthrough.ts";
import type { Model } from "../kernels/model/model.ts";
import type { State } from "../kernels/physics/hysteresis/law.ts";
import { contentAt } from "../kernels/scenario/waterContent.ts";
import { columnName, hasTheta, type Cell } from "./csv.ts";

// What a run reads against time, as tables. The command and the page both write these.

export interface Table {
  header: string[];
  rows: Cell[][];
}

/** What the sensors at `depths` read at each time. */
export interface SensorLog {
  halfLength: number;
  depths: number[];
  entries: { t: number; states: State[] }[];
}

const ACCOUNTS = ["inflow", "outflow", "runoff", "unmet", "storage", "balance"] as const;

export function balanceTable({ scales: { units } }: Model, record: Dated[]): Table {
  return {
    header: [columnName("t", units?.time), ...ACCOUNTS.map((name) => columnName(name, units?.length))],
    rows: record.map(({ t, balance }) => [t, ...ACCOUNTS.map((name) => balance[name])]),
  };
}

export function sensorTable(model: Model, { halfLength, depths, entries }: SensorLog): Table {
  const { units } = model.scales;
  const theta = hasTheta(model);
  return {
    header: [
      columnName("t", units?.time),
      columnName("depth", units?.length),
      "S",
      columnName("p", units?.pressure),
      ...(theta ? ["theta"] : []),
    ],
    rows: entries.flatMap(({ t, states }) =>
      states.map(({ S, p }, n) => [
        t,
        depths[n],
        S,
        p,
        ...(theta ? [contentAt(model.scenario, depths[n] - halfLength, S)] : []),
      ]),
    ),
  };
}
