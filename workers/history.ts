import { clamp } from "../kernels/numbers.ts";
import type { Snapshot } from "../kernels/run/run.ts";

const BUDGET_BYTES = 128e6;
const MOST_MOMENTS = 120;

interface Moment {
  t: number;
  S: Float32Array | Float64Array;
  p: Float32Array | Float64Array;
}

/** How many moments of a mesh this size fit in the budget, at 8 bytes a cell. */
export function momentsWithinBudget(cells: number): number {
  return clamp(Math.floor(BUDGET_BYTES / (8 * cells)) - 1, 2, MOST_MOMENTS);
}

/** A run's past in full detail: the scenario's own times exactly, and the moments between in 32 bits. */
export class History {
  readonly moments: Moment[] = [];
  readonly requested: Snapshot[] = [];

  add(snapshot: Snapshot, requested: boolean): void {
    if (requested) this.requested.push(snapshot);
    const { t, S, p } = snapshot;
    this.moments.push(requested ? snapshot : { t, S: new Float32Array(S), p: new Float32Array(p) });
  }

  nearest(t: number): Moment {
    return this.moments.reduce((best, moment) =>
      Math.abs(moment.t - t) <= Math.abs(best.t - t) ? moment : best,
    );
  }

  snapshotNear(t: number): Snapshot {
    const moment = this.nearest(t);
    return { t: moment.t, S: new Float64Array(moment.S), p: new Float64Array(moment.p) };
  }
}
