import type { Keeper } from "../../discretisation/activeSet.ts";
import { equalCells, type EqualCells, SCHEME } from "../../discretisation/equalCells.ts";
import { carries } from "../../model/flow.ts";
import type { Problem } from "./problem.ts";

/** The cells of a column, with what its faces need of them at the extrapolated S. */
export interface Column extends EqualCells {
  /** Null if it is 1 throughout. */
  readonly porosity: Float64Array | null;
  /** h. */
  readonly mobility: Float64Array;
  /** |h′|, where the waves may die down. */
  readonly mobilitySlope: Float64Array | null;
  /** f, where a total flux ever passes. */
  readonly fraction: Float64Array | null;
  /** Elimination leaves the correction x_i = offset_i + weight_i · (x of the next cell towards the middle). */
  readonly offset: Float64Array;
  readonly weight: Float64Array;
}

export function startingColumn({ cells, layers, settles, periods, start }: Problem): Column {
  const field = (): Float64Array => new Float64Array(cells);
  const porosity = layers.some(({ rock }) => rock.porosity !== 1) ? field() : null;
  for (const { from, to, rock } of layers) porosity?.fill(rock.porosity, from, to);
  const [mobilitySlope, fraction] = [settles ? field() : null, carries({ periods }) ? field() : null];
  return Object.assign(equalCells(start()), {
    porosity,
    mobility: field(),
    mobilitySlope,
    fraction,
    offset: field(),
    weight: field(),
  });
}

export function keeperOf({ mobility, mobilitySlope, fraction }: Column): Keeper {
  function keep(i: number, h: number, slope: number): void {
    mobility[i] = h;
    if (mobilitySlope) mobilitySlope[i] = Math.abs(slope);
  }
  return {
    mobility: keep,
    properties(i, cell) {
      keep(i, cell.mobility, cell.mobilitySlope);
      if (fraction) fraction[i] = cell.fraction;
    },
  };
}

/** The largest |h′ (g + p_x)|/φ, up to 1. It dies away as a column comes to rest, and the steps can grow. */
export function fastestWave({ p, mobility, mobilitySlope, porosity }: Column, gravity: number): number {
  if (!mobilitySlope) return 1;
  let fastest = 0;
  for (let i = 0; i + 1 < p.length && fastest < 1; i++) {
    const speed =
      (Math.max(mobilitySlope[i], mobilitySlope[i + 1]) * Math.abs(gravity + p[i + 1] - p[i])) /
      (porosity ? porosity[i] : 1);
    if (speed > fastest && (mobility[i] + mobility[i + 1]) / 2 > SCHEME.IMMOBILE) fastest = speed;
  }
  return Math.min(fastest, 1);
}
