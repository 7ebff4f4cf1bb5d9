import type { Problem } from "../run/problem.ts";
import { DRAINAGE, FLUX, IMBIBITION, INTERVALS, ROW } from "../run/table.ts";
import { placeOnBranch } from "./branches.ts";
import type { Clock } from "./clock.ts";
import type { Column } from "./column.ts";
import { Tangents, type Respond } from "./laws/law.ts";

const tangents = new Tangents();

/** Takes h and the curves' tangents at the extrapolated S + r d, and asks the law for each cell's response. */
export function linearise(column: Column, problem: Problem, clock: Clock, respond: Respond): void {
  const { S, change, mobility, from, to } = column;
  const { table } = problem;
  const { ratio, carry } = clock;
  tangents.drag = problem.tau / clock.k;
  for (let i = from; i < to; i++) {
    const base = S[i] + carry * change[i];
    let extrapolated = S[i] + ratio * change[i];
    if (!(extrapolated > 0)) extrapolated = 0;
    else if (extrapolated > 1) extrapolated = 1;
    const interval = Math.min((extrapolated * INTERVALS) | 0, INTERVALS - 1);
    const row = ROW * interval;
    const atBase = base * INTERVALS - interval;
    const imbibition = table[row + IMBIBITION] + atBase * table[row + IMBIBITION + 1];
    const drainage = table[row + DRAINAGE] + atBase * table[row + DRAINAGE + 1];

    mobility[i] = table[row + FLUX] + (extrapolated * INTERVALS - interval) * table[row + FLUX + 1];
    tangents.base = base;
    tangents.extrapolated = extrapolated;
    tangents.imbibition = imbibition;
    tangents.drainage = drainage > imbibition ? drainage : imbibition;
    tangents.imbibitionSlope = -INTERVALS * table[row + IMBIBITION + 1];
    tangents.drainageSlope = -INTERVALS * table[row + DRAINAGE + 1];
    respond(column, i, tangents);
    placeOnBranch(column, i, clock);
  }
}
