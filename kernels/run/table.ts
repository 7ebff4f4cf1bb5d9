import { cached, recent } from "../cache.ts";
import { LEAST_SLOPE, type TabulatedCurve } from "../laws/law.ts";
import { landTrapped } from "../laws/land.ts";
import type { Rock } from "../model/rock.ts";
import { clamp, type RealFunction } from "../numbers.ts";
import { curvesAt, parametersIn, type KernelRock, type MeshUnits } from "./scaled.ts";

// The uniform kernels see a rock only through these tables, so any formula or data file reaches both alike.
// A row holds three functions: each one's value at a node, and its rise to the next node.

export const INTERVALS = 4096;
export const ROW = 6;
export const FLUX = 0;
export const IMBIBITION = 2;
export const DRAINAGE = 4;
/** The columns of a table of `Trapping`. */
export const WETTING_MOBILITY = 0;
export const NON_WETTING_MOBILITY = 2;
export const RETURNING = 4;

export interface RockTable extends KernelRock {
  table: Float64Array;
  /** Null unless the rock traps. */
  mobilities: Float64Array | null;
}

const NODES = Float64Array.from({ length: INTERVALS + 1 }, (_, j) => j / INTERVALS);

function tabulate(columns: [nodes: Float64Array, unit: number, greatestRise?: number][]): Float64Array {
  const table = new Float64Array(ROW * INTERVALS);
  columns.forEach(([nodes, unit, greatestRise = Infinity], column) => {
    for (let j = 0; j < INTERVALS; j++) {
      table[ROW * j + 2 * column] = nodes[j] / unit;
      table[ROW * j + 2 * column + 1] = Math.min(nodes[j + 1] / unit - nodes[j] / unit, greatestRise);
    }
  });
  return table;
}

class TableCurve implements TabulatedCurve {
  /** The interval of the last inverse. Neighbouring cells mostly ask for the same one. */
  private latest = 0;

  constructor(
    private readonly table: Float64Array,
    private readonly column: number,
  ) {}

  value(S: number): number {
    return valueAt(this.table, this.column, S);
  }

  slope(S: number): number {
    return slopeAt(this.table, this.column, S);
  }

  inverse(p: number): number {
    const { table, column } = this;
    let j = this.latest;
    if (!(j + 1 < INTERVALS && table[ROW * j + column] >= p && table[ROW * (j + 1) + column] < p))
      j = this.latest = intervalWith(table, column, p);
    return (j + clamp((p - table[ROW * j + column]) / table[ROW * j + column + 1], 0, 1)) / INTERVALS;
  }
}

const tabulator = cached((rock: Rock) => {
  const sample = (f: RealFunction): Float64Array => NODES.map((S) => Math.max(f(S), 0) || 0);
  const { flux, trapping } = rock;
  const h = sample(flux.h);
  const [imbibition, drainage] = curvesAt(rock, NODES);
  const [wetting, nonWetting, returning] = (
    trapping ? [trapping.wetting, trapping.nonWetting, trapping.returning] : []
  ).map(({ value }) => sample(value));
  const latest = recent<RockTable>(1);
  return (units: MeshUnits): RockTable =>
    latest(`${units.speed} ${units.pressure}`, () => {
      const rise = -LEAST_SLOPE / INTERVALS;
      const table = tabulate([
        [h, units.speed],
        [imbibition, units.pressure, rise],
        [drainage, units.pressure, rise],
      ]);
      return {
        law: rock.law,
        porosity: rock.porosity,
        trapping: rock.capillary.trapping,
        parameters: parametersIn(rock, units),
        imbibition: new TableCurve(table, IMBIBITION),
        drainage: new TableCurve(table, DRAINAGE),
        table,
        mobilities:
          trapping &&
          tabulate([
            [wetting, units.speed],
            [nonWetting, units.speed],
            [returning, 1],
          ]),
      };
    });
});

/** Runs on the same rock share its samples, and in the same units one table. */
export function tableOf(rock: Rock, units: MeshUnits): RockTable {
  return tabulator(rock)(units);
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

/** The interval in which a curve takes the pressure p. */
function intervalWith(table: Float64Array, column: number, p: number): number {
  let j = 0;
  for (let stride = INTERVALS >> 1; stride > 0; stride >>= 1) {
    if (table[ROW * (j + stride) + column] >= p) j += stride;
  }
  return j;
}

/** h in a rock that traps, for a cell that has been no drier than `driest`. wgsl/table.wgsl has the twin. */
export function trappingFlux(mobilities: Float64Array, most: number, S: number, driest: number): number {
  const wetting = valueAt(mobilities, WETTING_MOBILITY, S);
  let other = valueAt(mobilities, NON_WETTING_MOBILITY, Math.min(S, driest));
  if (S > driest) {
    const end = 1 - landTrapped(most, 1 - driest);
    other *= S < end ? valueAt(mobilities, RETURNING, (end - S) / (end - driest)) : 0;
  }
  return wetting * other > 0 ? (wetting * other) / (wetting + other) : 0;
}

/** Its slope at S > driest, which can be far steeper than the main curve's: (n² w′ + w² n′)/(w + n)². */
export function trappingSlope(mobilities: Float64Array, most: number, S: number, driest: number): number {
  const end = 1 - landTrapped(most, 1 - driest);
  if (S >= end) return 0;
  const share = (end - S) / (end - driest);
  const atTurn = mobilities[ROW * intervalAt(driest) + NON_WETTING_MOBILITY];
  const here = ROW * intervalAt(S) + WETTING_MOBILITY;
  const along = ROW * intervalAt(share) + RETURNING;
  const w = mobilities[here];
  const n = atTurn * mobilities[along];
  const fall = (atTurn * mobilities[along + 1]) / Math.max(end - driest, 1 / INTERVALS);
  return (INTERVALS * (n * n * mobilities[here + 1] - w * w * fall)) / ((w + n) * (w + n) || 1);
}
