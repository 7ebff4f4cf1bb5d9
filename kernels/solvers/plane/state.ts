import { equalCells, type EqualCells } from "../../discretisation/equalCells.ts";
import { CellWindow } from "../../discretisation/window.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";

/** The state of a plane on the CPU. */
export interface PlaneCells extends EqualCells {
  /** ψ, the non-wetting phase's pressure. */
  readonly psi: Float64Array;
  /** p and ψ a step earlier. */
  readonly lastP: Float64Array;
  readonly lastPsi: Float64Array;
  /** The carried residual of each phase, volume that has come to a cell and that its S does not yet show, and how that last changed. */
  readonly carried: Float64Array;
  readonly otherCarried: Float64Array;
  readonly carriedChange: Float64Array;
  readonly otherChange: Float64Array;
  /** See `PlaneFields`. */
  readonly fluxDown: Float32Array;
  readonly fluxAcross: Float32Array;
  readonly window: CellWindow;
}

export function planeCells({ rows, columns }: PlaneProblem, start: Checkpoint): PlaneCells {
  const field = (): Float64Array => new Float64Array(rows * columns);
  return Object.assign(equalCells(start), {
    psi: field(),
    lastP: field(),
    lastPsi: field(),
    carried: field(),
    otherCarried: field(),
    carriedChange: field(),
    otherChange: field(),
    fluxDown: new Float32Array(rows * columns),
    fluxAcross: new Float32Array(rows * columns),
    window: new CellWindow(start.from, start.to, rows, columns),
  });
}
