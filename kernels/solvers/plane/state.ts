import { equalCells, type EqualCells } from "../../discretisation/equalCells.ts";
import { CellWindow } from "../../discretisation/window.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";

/** The state of a plane on the CPU. */
export interface PlaneCells extends EqualCells {
  /** ψ, the non-wetting phase's pressure. */
  readonly psi: Float64Array;
  /** How p and ψ changed in the last step. */
  readonly pChange: Float64Array;
  readonly psiChange: Float64Array;
  /** The carried residual of each phase in turn: volume that has come to a cell, and that its S does not yet show. */
  readonly carried: Float64Array;
  readonly carriedChange: Float64Array;
  /** See `PlaneFields`. */
  readonly flux: Float32Array;
  readonly window: CellWindow;
}

export function planeCells({ rows, columns }: PlaneProblem, start: Checkpoint): PlaneCells {
  const [psi, pChange, psiChange, carried, carriedChange] = [1, 1, 1, 2, 2].map(
    (each) => new Float64Array(each * rows * columns),
  );
  const [flux, window] = [
    new Float32Array(carried.length),
    new CellWindow(start.from, start.to, rows, columns),
  ];
  return Object.assign(equalCells(start), { psi, pChange, psiChange, carried, carriedChange, flux, window });
}
