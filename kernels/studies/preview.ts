import { withFields } from "../model/edit.ts";
import type { Model } from "../model/model.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Plan } from "../run/mesh.ts";

/** Just under 2, above which fronts ripple. */
const PECLET = 1.9;
/** Cells × steps: more would not keep up with a slider. */
const MOST_WORK = 2e7;

/** The same run on a coarse mesh, to its last time alone; null if that would not be much quicker. */
export function previewScenario(model: Model, plan: Plan): Scenario | null {
  const cells = Math.max(2 * Math.ceil((plan.cells * plan.peclet) / (2 * PECLET)), 400);
  const coarsening = plan.cells / cells;
  if (coarsening < 1.5 || (cells * model.endTime) / (plan.maxStep * coarsening) > MOST_WORK) return null;
  return withFields(model.scenario, {
    "column.halfLength": plan.halfLength,
    "column.dx": (2 * plan.halfLength) / cells,
    times: [model.endTime],
  });
}
