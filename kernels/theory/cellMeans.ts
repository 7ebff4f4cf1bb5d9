import { faceOf, type Mesh } from "../discretisation/grid.ts";
import { InputError } from "../errors.ts";
import { type Model, rockAt } from "../model/model.ts";
import { interpolate, intervalOf } from "../numbers.ts";
import { withUnit } from "../scenario/scales.ts";
import { forecastOf } from "./evolution.ts";
import type { Outline } from "./inTime.ts";

/** Fans drawn this finely have means that are right to about eight digits. */
const FINE = 4096;

/** The means of a graph over equal cells, weighted by the pores as a run's are. */
function meansOf(model: Model, mesh: Mesh, { x, S }: Outline): Float64Array {
  const boundaries = model.layers.slice(1).map(({ from }) => from);
  const corners = [...x, ...boundaries].sort((a, b) => a - b);
  let next = intervalOf(corners, -mesh.halfLength);
  return Float64Array.from({ length: mesh.cells }, (_, i) => {
    const end = faceOf(mesh, i + 1);
    let [from, pores, excess, level] = [faceOf(mesh, i), 0, 0, NaN];
    while (from < end) {
      while (corners[next] <= from) next++;
      const to = Math.min(corners[next] ?? Infinity, end);
      const [volume, here] = [rockAt(model, from).porosity * (to - from), interpolate(x, S, (from + to) / 2)];
      // Sums are of the excess over one level, so that a uniform stretch comes out exact.
      if (pores === 0) level = here;
      pores += volume;
      excess += volume * (here - level);
      from = to;
    }
    return level + excess / pores;
  });
}

/** The limit at each of the scenario's times, as means over equal cells. */
export function limitProfiles(model: Model, mesh: Mesh): { t: number; S: Float64Array }[] {
  const { limit, similarity } = forecastOf(model, mesh);
  if (typeof similarity === "string") throw new InputError("flow.gravity", `is 0, and ${similarity}`);
  if (similarity && similarity.until < model.endTime)
    throw new InputError(
      "times",
      `go past t = ${withUnit(similarity.until, model.scales.units?.time)}, when the similarity solution stops holding`,
    );
  return model.scenario.times.map((t) => {
    const outline = limit.outlineAt(t, FINE);
    if (!outline)
      throw model.flow.periods.length > 1
        ? new InputError("flow.changes", "makes too many waves for front tracking to follow; end sooner")
        : new InputError("initial.profile", "has too many turns for front tracking to follow; smooth it");
    return { t, S: meansOf(model, mesh, outline) };
  });
}
