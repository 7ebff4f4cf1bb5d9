// The rows in which a `RockTable` holds h, the main curves and Φ.

import { clamp } from "../numbers.ts";
import type { TabulatedCurve } from "../physics/hysteresis/law.ts";
import type { Rock } from "../physics/rock.ts";
import { type Interpolation, Spline } from "./interpolation.ts";
import { curvesAt, type MeshUnits } from "./meshUnits.ts";

/** A row is for one node and the interval after it: S, the cubic h, each main curve's p and −dp/dS, and Φ. */
export const [NODE, MOBILITY, IMBIBITION, DRAINAGE, POTENTIAL, ROW] = [0, 1, 5, 7, 9, 10];

/** How a solver tabulates its rocks. */
export interface Tabulation {
  interpolationFor(kinks: number[]): Interpolation;
  /** So that a flat curve has an inverse: the least −dp/dS of a tangent, and a slope that is added to the whole curve. */
  tilt: number;
  leastSlope: number;
  /** See `TrappedFlux`. */
  leastSpan: number;
}

/** A main curve of a table, as a law sees it. */
export class MainCurve implements TabulatedCurve {
  /** The row of the last inverse. Neighbouring cells mostly ask for the same one. */
  private latest = 0;

  constructor(
    private readonly interpolation: Interpolation,
    private readonly rows: Float64Array,
    private readonly column: number,
  ) {}

  value(S: number): number {
    const { rows, column } = this;
    const row = ROW * this.interpolation.locate(S > 0 ? (S < 1 ? S : 1) : 0);
    return rows[row + column] - rows[row + column + 1] * (S - rows[row + NODE]);
  }

  slope(S: number): number {
    return -this.rows[ROW * this.interpolation.locate(S > 0 ? (S < 1 ? S : 1) : 0) + this.column + 1];
  }

  inverse(p: number): number {
    const { rows, column } = this;
    let row = this.latest;
    if (!(rows[row + column] >= p && rows[row + ROW + column] < p)) {
      let low = 0;
      for (let high = rows.length / ROW - 1; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (rows[ROW * middle + column] >= p) low = middle;
        else high = middle;
      }
      row = this.latest = ROW * low;
    }
    const S = rows[row + NODE] + (rows[row + column] - p) / rows[row + column + 1];
    return clamp(S, rows[row + NODE], rows[row + ROW + NODE]);
  }
}

export function rowsOf(
  nodes: Float64Array,
  mobility: Float64Array,
  curves: Float64Array[],
  units: MeshUnits,
  { tilt, leastSlope }: Tabulation,
): Float64Array {
  const rows = new Float64Array(ROW * nodes.length);
  const last = nodes.length - 1;
  function fillCurve(column: number, p: Float64Array): void {
    for (let j = 0; j <= last; j++) {
      const chord = j < last ? (p[j] - p[j + 1]) / units.pressure / (nodes[j + 1] - nodes[j]) : 0;
      rows[ROW * j + column] = p[j] / units.pressure + tilt * (1 - nodes[j]);
      rows[ROW * j + column + 1] = Math.max(chord + tilt, tilt, leastSlope);
    }
  }
  fillCurve(IMBIBITION, curves[0]);
  fillCurve(DRAINAGE, curves[1]);
  for (let j = 0, row = 0; j < last; j++, row += ROW) {
    const s = (rows[row + ROW + NODE] = nodes[j + 1]) - nodes[j];
    const a = (rows[row + MOBILITY] = mobility[4 * j] / units.speed);
    const b = s * (rows[row + MOBILITY + 1] = mobility[4 * j + 1] / units.speed);
    const c = s * s * (rows[row + MOBILITY + 2] = mobility[4 * j + 2] / units.speed);
    const d = s * s * s * (rows[row + MOBILITY + 3] = mobility[4 * j + 3] / units.speed);
    rows[row + ROW + MOBILITY] = a + b + c + d;
    rows[row + ROW + POTENTIAL] =
      rows[row + POTENTIAL] + rows[row + IMBIBITION + 1] * s * (a + b / 2 + c / 3 + d / 4);
  }
  return rows;
}

/** What of a table does not depend on the units. */
export interface Fitted {
  interpolation: Interpolation;
  mobility: Float64Array;
  curves: Float64Array[];
  /** Few runs need them, so they are fitted when first asked for. */
  phases: () => Float64Array[] | undefined;
  tauFactor: Spline | null;
  returning: Spline | null;
}

export function fitRock(rock: Rock, { interpolationFor }: Tabulation): Fitted {
  const { mobility, mobilities, trapping, tauFactor } = rock;
  const interpolation = interpolationFor(mobility.kinks);
  const returning = trapping && interpolationFor(trapping.kinks);
  let phases: Float64Array[] | undefined;
  return {
    interpolation,
    mobility: interpolation.fit({ value: mobility.h, slope: mobility.speed }),
    curves: curvesAt(rock, interpolation.nodes),
    phases: (): Float64Array[] | undefined =>
      mobilities
        ? (phases ??= [mobilities.wetting, mobilities.nonWetting].map((k) => interpolation.fit(k)))
        : undefined,
    tauFactor: tauFactor && new Spline(interpolation, interpolation.fit(tauFactor)),
    returning: returning && new Spline(returning, returning.fit(trapping.returning)),
  };
}
