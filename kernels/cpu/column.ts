import type { Problem } from "../run/problem.ts";

/** The state of the column, and the scratch space of a step. Cells `from` ≤ i < `to` are being solved. */
export class Column {
  readonly S: Float64Array;
  readonly p: Float64Array;
  readonly branch: Int8Array;
  readonly porosity: Float64Array;
  /** The least S that a cell has had, if any rock traps. */
  readonly driest: Float64Array | undefined;
  /** S less its value a step ago. */
  readonly change: Float64Array;
  /** How far the last step ended from the straight line through the two before it. */
  readonly miss: Float64Array;
  /** h at the extrapolated saturation. */
  readonly mobility: Float64Array;
  /** S_new − base on the cell's present branch, and how fast that falls with p. */
  readonly gain: Float64Array;
  readonly g: Float64Array;
  /** The pressures between which the branch is sure to be the right one. */
  readonly pLow: Float64Array;
  readonly pHigh: Float64Array;
  /** Elimination leaves correction_i = offset_i + weight_i · correction_(i+1). */
  readonly offset: Float64Array;
  readonly weight: Float64Array;
  from = 0;
  to: number;

  constructor(problem: Problem) {
    const field = (): Float64Array => new Float64Array(problem.cells);
    this.S = field();
    this.p = field();
    this.branch = new Int8Array(problem.cells);
    this.change = field();
    this.miss = field();
    this.mobility = field();
    this.gain = field();
    this.g = field();
    this.pLow = field();
    this.pHigh = field();
    this.offset = field();
    this.weight = field();
    this.to = problem.cells;
    problem.fillInitial(this.S, this.p, this.branch);
    this.porosity = field();
    for (const { from, to, rock } of problem.layers) this.porosity.fill(rock.porosity, from, to);
    this.driest = problem.traps ? this.S.slice() : undefined;
  }
}
