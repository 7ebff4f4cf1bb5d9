// The similarity solution of a level column, in words.

import type { Model } from "../../kernels/model/model.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { greatestOf, type Similarity, type Source } from "../../kernels/theory/similarity/solution.ts";
import { describeJump } from "./limit.ts";

function describeSource(model: Model, { x, above, below, sorptivity }: Source): string {
  const { units, pores } = model.scales;
  const rate = `with a sorptivity of ${withUnit(Math.abs(pores * sorptivity), units ? `${units.length}/√${units.time}` : undefined)}`;
  if (!above || !below) {
    const enters = ((above ?? below)?.volume ?? 0) > 0;
    return `Capillarity alone ${enters ? "draws fluid in" : "drives fluid out"} at the ${above ? "bottom" : "top"} end, ${rate}.`;
  }
  const [first, last] = [above, below].map(({ S }) => S[S.length - 1]);
  const against = sorptivity * (first - last) < 0 ? " from dry to wet," : "";
  const jumps = Math.abs(above.edge - below.edge) > 1e-5;
  const place = jumps
    ? `a jump ${describeJump(model, above.edge, below.edge)}`
    : `x = ${withUnit(x, units?.length)}`;
  return `Capillarity alone moves fluid${against} past ${place}, ${rate}.`;
}

/** What the column does up to the time t, told of the place where most moves. */
export function describeSimilarity(model: Model, similarity: Similarity | string, t: number): string {
  if (typeof similarity === "string")
    return `Capillarity alone moves the fluids. There is no prediction: ${similarity}.`;
  const { until } = similarity;
  if (t > until)
    return `Capillarity alone moves the fluids. The similarity solution held until t = ${withUnit(until, model.scales.units?.time)}.`;
  const greatest = greatestOf(similarity);
  return greatest.sorptivity === 0
    ? "The column is at rest: all of it can hold one pressure."
    : describeSource(model, greatest);
}
