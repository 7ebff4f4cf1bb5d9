import type { Fluids } from "../model/model.ts";
import { clamp, type RealFunction } from "../numbers.ts";

// Kernels see h, p_i and p_d only through this table, so any formula or data file reaches both alike.
// A row holds each function's value at a node and its rise to the next node.

export const INTERVALS = 4096;
export const ROW = 6;
export const FLUX = 0;
export const IMBIBITION = 2;
export const DRAINAGE = 4;

/** A flat stretch of a curve gets this much slope, in mesh units, so that τ = 0 never divides by 0. */
export const LEAST_SLOPE = 1e-3;
/** How far above its middle a curve may climb, in multiples of its fall from S = 1/4 to 3/4. */
const TALLEST = 1e6;

/**
 * A curve at the nodes, with its ends regularised: an infinite end takes the value a quarter of an
 * interval inside, and past `TALLEST` the curve goes on as a straight line.
 */
function curveNodes(curve: RealFunction): Float64Array {
  const nodes = new Float64Array(INTERVALS + 1);
  for (let j = 0; j <= INTERVALS; j++) {
    const p = curve(j / INTERVALS);
    nodes[j] = Number.isFinite(p) ? p : curve(clamp(j, 0.25, INTERVALS - 0.25) / INTERVALS);
  }
  const middle = INTERVALS / 2;
  const ceiling = nodes[middle] + TALLEST * (nodes[middle / 2] - nodes[1.5 * middle] || Infinity);
  for (let j = middle; j >= 0; j--) {
    if (!(nodes[j] <= ceiling)) nodes[j] = 2 * nodes[j + 1] - nodes[j + 2];
  }
  return nodes;
}

/** h, p_i and p_d at the nodes, in the scenario's units. */
type Nodes = [h: Float64Array, imbibition: Float64Array, drainage: Float64Array];

function sample({ flux, capillary }: Fluids): Nodes {
  const h = Float64Array.from({ length: INTERVALS + 1 }, (_, j) => Math.max(flux.h(j / INTERVALS), 0));
  const upper = curveNodes(capillary.drainage);
  const lower = capillary.imbibition === capillary.drainage ? upper : curveNodes(capillary.imbibition);
  return [h, lower.map((p, j) => Math.min(p, upper[j])), upper];
}

function tabulate([h, imbibition, drainage]: Nodes, fluxUnit: number, pressureUnit: number): Float64Array {
  const table = new Float64Array(ROW * INTERVALS);
  const fill = (column: number, nodes: Float64Array, unit: number, greatestRise: number): void => {
    for (let j = 0; j < INTERVALS; j++) {
      table[ROW * j + column] = nodes[j] / unit;
      table[ROW * j + column + 1] = Math.min(nodes[j + 1] / unit - nodes[j] / unit, greatestRise);
    }
  };
  fill(FLUX, h, fluxUnit, Infinity);
  fill(IMBIBITION, imbibition, pressureUnit, -LEAST_SLOPE / INTERVALS);
  fill(DRAINAGE, drainage, pressureUnit, -LEAST_SLOPE / INTERVALS);
  return table;
}

let latest: { fluids: Fluids; nodes: Nodes; pressureUnit: number; table: Float64Array } | undefined;

/** Runs on the same fluids share their samples, and at the same dx/δ one table. */
export function tableOf(fluids: Fluids, fluxUnit: number, pressureUnit: number): Float64Array {
  if (latest?.fluids !== fluids || latest.pressureUnit !== pressureUnit) {
    const nodes = latest?.fluids === fluids ? latest.nodes : sample(fluids);
    latest = { fluids, nodes, pressureUnit, table: tabulate(nodes, fluxUnit, pressureUnit) };
  }
  return latest.table;
}

/** The interval that holds S, for 0 ≤ S ≤ 1. */
function intervalAt(S: number): number {
  return Math.min((S * INTERVALS) | 0, INTERVALS - 1);
}

export function valueAt(table: Float64Array, column: number, S: number): number {
  const j = intervalAt(S);
  return table[ROW * j + column] + (S * INTERVALS - j) * table[ROW * j + column + 1];
}

export function slopeAt(table: Float64Array, column: number, S: number): number {
  return table[ROW * intervalAt(S) + column + 1] * INTERVALS;
}

/** The S at which a curve takes the pressure p. */
export function inverseAt(table: Float64Array, column: number, p: number): number {
  let j = 0;
  for (let stride = INTERVALS >> 1; stride > 0; stride >>= 1) {
    if (table[ROW * (j + stride) + column] >= p) j += stride;
  }
  return (j + clamp((p - table[ROW * j + column]) / table[ROW * j + column + 1], 0, 1)) / INTERVALS;
}
