import { cached, recent } from "../cache.ts";
import { clamp, type RealFunction } from "../numbers.ts";
import { LEAST_SLOPE, type TabulatedCurve, type Tangents } from "../physics/hysteresis/law.ts";
import { fractionOf, TrappedFlux } from "../physics/mobility.ts";
import type { Rock } from "../physics/rock.ts";
import type { Differentiable } from "../scenario/formula.ts";
import { curvesAt, parametersIn, type KernelRock, type MeshUnits } from "./meshUnits.ts";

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
  /** Both are null unless trapping changes the flux, or a total flux passes. */
  mobilities: Float64Array | null;
  fraction: Differentiable | null;
  trapped: TrappedFlux | null;
}

/** h at S, of a cell that has been no drier than `minSaturation`. */
export function mobilityIn({ table, trapped }: RockTable, S: number, minSaturation: number): number {
  return trapped ? trapped.h(S, minSaturation) : valueAt(table, FLUX, S);
}

/** The same for f. */
export function fractionIn({ fraction, trapped }: RockTable, S: number, minSaturation: number): number {
  return trapped ? trapped.fraction(S, minSaturation) : (fraction?.value(S) ?? 0);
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

const sample = (f: RealFunction): Float64Array => NODES.map((S) => Math.max(f(S), 0) || 0);

const phasesOf = cached(({ mobilities, trapping }: Rock) =>
  [mobilities?.wetting, mobilities?.nonWetting, trapping?.returning].map((k) => sample(k?.value ?? Number)),
);

function phaseTables(rock: Rock, speed: number): Pick<RockTable, "mobilities" | "fraction" | "trapped"> {
  const mobilities = tabulate(
    phasesOf(rock).map((nodes, column) => [nodes, 2 * column === RETURNING ? 1 : speed]),
  );
  const [wetting, nonWetting, returning] = [WETTING_MOBILITY, NON_WETTING_MOBILITY, RETURNING].map(
    (column) => new TableCurve(mobilities, column),
  );
  return {
    mobilities,
    fraction: fractionOf({ wetting, nonWetting }),
    trapped: rock.trapping && new TrappedFlux({ wetting, nonWetting, returning, most: rock.trapping.most }),
  };
}

const tabulator = cached((rock: Rock) => {
  const h = sample(rock.mobility.h);
  const [imbibition, drainage] = curvesAt(rock, NODES);
  const latest = recent<RockTable>(1);
  return (units: MeshUnits, carried: boolean): RockTable =>
    latest(`${units.speed} ${units.pressure} ${carried}`, () => {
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
        ...(rock.trapping || carried
          ? phaseTables(rock, units.speed)
          : { mobilities: null, fraction: null, trapped: null }),
      };
    });
});

/** Runs on the same rock share its samples, and in the same units one table. `carried` asks for f as well. */
export function tableOf(rock: Rock, units: MeshUnits, carried = false): RockTable {
  return tabulator(rock)(units, carried);
}

/** The interval that holds S, for 0 ≤ S ≤ 1. */
export function intervalAt(S: number): number {
  return Math.min((S * INTERVALS) | 0, INTERVALS - 1);
}

export function valueAt(table: Float64Array, column: number, S: number): number {
  const j = intervalAt(S);
  return table[ROW * j + column] + (S * INTERVALS - j) * table[ROW * j + column + 1];
}

export function slopeAt(table: Float64Array, column: number, S: number): number {
  return table[ROW * intervalAt(S) + column + 1] * INTERVALS;
}

/** Fills in the main curves' tangents at `tangents.extrapolated`, read off at `tangents.base`. */
export function readTangents(table: Float64Array, tangents: Tangents): void {
  const interval = intervalAt(tangents.extrapolated);
  const atBase = tangents.base * INTERVALS - interval;
  const imbibitionRise = table[ROW * interval + IMBIBITION + 1];
  const drainageRise = table[ROW * interval + DRAINAGE + 1];
  const imbibition = table[ROW * interval + IMBIBITION] + atBase * imbibitionRise;
  const drainage = table[ROW * interval + DRAINAGE] + atBase * drainageRise;
  tangents.imbibition = imbibition;
  tangents.drainage = drainage > imbibition ? drainage : imbibition;
  tangents.imbibitionSlope = -INTERVALS * imbibitionRise;
  tangents.drainageSlope = -INTERVALS * drainageRise;
}

/** The interval in which a curve takes the pressure p. */
function intervalWith(table: Float64Array, column: number, p: number): number {
  let j = 0;
  for (let stride = INTERVALS >> 1; stride > 0; stride >>= 1) {
    if (table[ROW * (j + stride) + column] >= p) j += stride;
  }
  return j;
}
