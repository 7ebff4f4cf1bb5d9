import { carries } from "../../model/flow.ts";
import { clamp } from "../../numbers.ts";
import type { Clock } from "./clock.ts";
import type { Problem } from "./problem.ts";

/** The state of the column, and the scratch space of a step. Cells `from` ≤ i < `to` are being solved. */
export interface Column {
  readonly S: Float64Array;
  readonly p: Float64Array;
  readonly branch: Int8Array;
  /** Null if it is 1 throughout. */
  readonly porosity: Float64Array | null;
  /** The least S that a cell has had, if any rock traps. */
  readonly minSaturation: Float64Array | undefined;
  /** S less its value a step ago. */
  readonly change: Float64Array;
  /** How far the last step ended from the straight line through the two before it. */
  readonly bend: Float64Array;
  /** h at the extrapolated saturation. */
  readonly mobility: Float64Array;
  /** u f at the face below a cell. Null if no total flux ever passes. */
  readonly carried: Float64Array | null;
  /** S_new − base on the cell's present branch, and how fast that falls with p. */
  readonly gain: Float64Array;
  readonly g: Float64Array;
  /** The pressures between which the branch is sure to be the right one. */
  readonly pLow: Float64Array;
  readonly pHigh: Float64Array;
  /** Elimination leaves correction_i = offset_i + weight_i · correction_(i+1). */
  readonly offset: Float64Array;
  readonly weight: Float64Array;
  from: number;
  to: number;
}

/** Each array is assigned once, in a literal, so that the engine can take it for a constant. */
export function startingColumn({ cells, layers, traps, periods, fillInitial }: Problem): Column {
  const field = (): Float64Array => new Float64Array(cells);
  const [S, p, branch] = [field(), field(), new Int8Array(cells)];
  const porosity = layers.some(({ rock }) => rock.porosity !== 1) ? field() : null;
  fillInitial(S, p, branch);
  for (const { from, to, rock } of layers) porosity?.fill(rock.porosity, from, to);
  return {
    S,
    p,
    branch,
    porosity,
    minSaturation: traps ? S.slice() : undefined,
    change: field(),
    bend: field(),
    mobility: field(),
    carried: carries({ periods }) ? field() : null,
    gain: field(),
    g: field(),
    pLow: field(),
    pHigh: field(),
    offset: field(),
    weight: field(),
    from: 0,
    to: cells,
  };
}

/** Where a cell's S is heading by the end of the step. */
export function extrapolate({ S, change, bend }: Column, { ratio, curving }: Clock, i: number): number {
  return clamp(S[i] + ratio * change[i] + curving * bend[i], Math.max(S[i] / 2, 0), 1);
}
