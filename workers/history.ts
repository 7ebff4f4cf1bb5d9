import { clamp } from "../kernels/numbers.ts";
import type { Moment } from "../kernels/run/moment.ts";

const BUDGET_BYTES = 128e6;
/** A long schedule gets one for each of its periods, up to the second. */
const MOST_MOMENTS = { usual: 120, scheduled: 400 };

/** How many moments of a uniform mesh fit in the budget, at 4 bytes for each field of a cell. */
export function momentsWithinBudget(cells: number, fields = 2, periods = 1): number {
  const most = clamp(periods, MOST_MOMENTS.usual, MOST_MOMENTS.scheduled);
  return clamp(Math.floor(BUDGET_BYTES / (4 * fields * cells)) - 1, 2, most);
}

/** A run's past in full detail: the scenario's own times exactly, and on a uniform mesh those between in 32 bits. Of those, a plane keeps only its means: the page has the pictures. */
export class History {
  readonly moments: Moment[] = [];
  readonly requested: Moment[] = [];

  add(moment: Moment, requested: boolean): void {
    if (requested) this.requested.push(moment);
    const { grid, S, p, driest } = moment;
    this.moments.push(
      requested || "faces" in grid
        ? moment
        : {
            ...moment,
            plane: undefined,
            S: new Float32Array(S),
            p: new Float32Array(p),
            driest: driest && new Float32Array(driest),
          },
    );
  }

  nearest(t: number): Moment {
    return this.moments.reduce((best, moment) =>
      Math.abs(moment.t - t) <= Math.abs(best.t - t) ? moment : best,
    );
  }
}
