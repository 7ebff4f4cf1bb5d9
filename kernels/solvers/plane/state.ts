import type { Checkpoint, PlaneProblem } from "./problem.ts";

/** The state of a plane on the CPU, and the scratch space of a step. */
export interface Cells extends Omit<Checkpoint, "t" | "admitted"> {
  /** ψ, the non-wetting phase's pressure. */
  readonly psi: Float64Array;
  /** How S, p and ψ changed in the last step, and how far S ended from the straight line through the two before. */
  readonly change: Float64Array;
  readonly pChange: Float64Array;
  readonly psiChange: Float64Array;
  readonly bend: Float64Array;
  /** The volume of each phase in turn that has come to a cell and that its S does not yet show, and how that changed in the last step. */
  readonly debt: Float64Array;
  readonly debtChange: Float64Array;
  /** S_new − base on the cell's present branch, and how fast that falls with p. */
  readonly gain: Float64Array;
  readonly g: Float64Array;
  /** The pressures between which the branch is sure to be the right one. */
  readonly pLow: Float64Array;
  readonly pHigh: Float64Array;
  /** See `PlaneFields`. */
  readonly flux: Float32Array;
}

export function cellsFrom(
  { rockOf }: PlaneProblem,
  { S, p, branch, minSaturation, memory, from, to }: Checkpoint,
): Cells {
  const field = (each = 1): Float64Array => new Float64Array(each * rockOf.length);
  return {
    S,
    p,
    branch,
    minSaturation,
    memory,
    from,
    to,
    psi: field(),
    change: field(),
    pChange: field(),
    psiChange: field(),
    bend: field(),
    debt: field(2),
    debtChange: field(2),
    gain: field(),
    g: field(),
    pLow: field(),
    pHigh: field(),
    flux: new Float32Array(2 * rockOf.length),
  };
}
