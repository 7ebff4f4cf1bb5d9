import { uniformSteps, type Plan } from "../../discretisation/plan.ts";
import type { Model } from "../../model/model.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Scenario } from "../../scenario/schema.ts";

/** Cells × steps within which a uniform run keeps up with a slider by itself. */
const BRISK = 2e6;

/** The same run on the adaptive mesh, to its last time alone; null if the run itself is as quick, and for a plane. */
export function previewScenario(model: Model, plan: Plan): Scenario | null {
  if (model.plane) return null;
  if (plan.mesh === "uniform" && plan.cells * uniformSteps(model, plan) < BRISK) return null;
  return withFields(model.scenario, {
    "column.halfLength": plan.halfLength,
    "column.mesh": "adaptive",
    times: [model.endTime],
  });
}
