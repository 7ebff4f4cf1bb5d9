import type { Problem } from "../run/problem.ts";

/**
 * How each cell answers the pressure within one step. Its gain, S_new − base, is a falling broken line:
 *
 *     gScan (pScan − clamp(p, pWet, pDry)) + gWet (pWet − p)⁺ − gDry (p − pDry)⁺
 *
 * with pWet ≤ pScan ≤ pDry. A hysteresis law's whole job is to fill in these six numbers.
 */
export interface Response {
  pWet: Float64Array;
  pScan: Float64Array;
  pDry: Float64Array;
  gWet: Float64Array;
  gScan: Float64Array;
  gDry: Float64Array;
}

/** The state of the column, and the scratch space of a step. Cells `from` ≤ i < `to` are being solved. */
export class Column implements Response {
  readonly S: Float64Array;
  readonly p: Float64Array;
  readonly branch: Int8Array;
  /** S less its value a step ago. */
  readonly change: Float64Array;
  /** h at the extrapolated saturation. */
  readonly mobility: Float64Array;
  readonly pWet: Float64Array;
  readonly pScan: Float64Array;
  readonly pDry: Float64Array;
  readonly gWet: Float64Array;
  readonly gScan: Float64Array;
  readonly gDry: Float64Array;
  /** The gain on the cell's present branch, and how fast it falls with p. */
  readonly gain: Float64Array;
  readonly g: Float64Array;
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
    this.mobility = field();
    this.pWet = field();
    this.pScan = field();
    this.pDry = field();
    this.gWet = field();
    this.gScan = field();
    this.gDry = field();
    this.gain = field();
    this.g = field();
    this.offset = field();
    this.weight = field();
    this.to = problem.cells;
    problem.fillInitial(this.S, this.p, this.branch);
  }
}
