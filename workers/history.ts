import { clamp } from "../kernels/numbers.ts";
import type { Solution } from "../kernels/simulation/solution.ts";

const BUDGET_BYTES = 128e6;
/** A long schedule gets one for each of its periods, up to the second. */
const MOST_MOMENTS = { usual: 120, scheduled: 400 };

/** How many solutions of a uniform mesh fit in the budget, at 4 bytes for each field of a cell. */
export function solutionsWithinBudget(cells: number, fields = 2, periods = 1): number {
  const most = clamp(periods, MOST_MOMENTS.usual, MOST_MOMENTS.scheduled);
  return clamp(Math.floor(BUDGET_BYTES / (4 * fields * cells)) - 1, 2, most);
}

/** A run's past in full detail: the scenario's own times exactly, and on a uniform mesh those between in 32 bits. Of those, a plane keeps only its means: the page has the pictures. */
export class History {
  readonly solutions: Solution[] = [];
  readonly requested: Solution[] = [];

  add(solution: Solution, requested: boolean): void {
    if (requested) this.requested.push(solution);
    const { grid, S, p, minSaturation } = solution;
    this.solutions.push(
      requested || "faces" in grid
        ? solution
        : {
            ...solution,
            plane: undefined,
            S: new Float32Array(S),
            p: new Float32Array(p),
            minSaturation: minSaturation && new Float32Array(minSaturation),
          },
    );
  }

  nearest(t: number): Solution {
    return this.solutions.reduce((best, solution) =>
      Math.abs(solution.t - t) <= Math.abs(best.t - t) ? solution : best,
    );
  }
}
