import { planRun, type Plan } from "../../discretisation/plan.ts";
import { InputError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import type { Model } from "../../model/model.ts";
import { round } from "../../numbers.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { readQuantity } from "../../scenario/units.ts";
import type { BackendRequest } from "../../solvers/solver.ts";

/** The fields that set δ and keep τ/δ. With physical units, that is a weaker or stronger capillary pressure. */
export function deltaFields(
  { scenario: { tau, physical }, scales }: Model,
  delta: number,
): Record<string, unknown> {
  const factor = delta / scales.delta;
  if (!physical) return { delta, tau: tau && delta > 0 ? round(tau * factor, 12) : tau };
  if (!(delta > 0)) throw new InputError("delta", `must be above 0, not ${delta}`);
  const scaled = (text: string, dimension: "pressure" | "relaxation", by: number): string => {
    const { amount, unit } = readQuantity(text, dimension, `physical.${dimension}`);
    return `${round(amount * by, 12)} ${unit}`;
  };
  return {
    "physical.pressure": scaled(physical.pressure, "pressure", factor),
    "physical.relaxation": physical.relaxation && scaled(physical.relaxation, "relaxation", factor ** 2),
  };
}

/** The scenario, moved to the adaptive mesh unless it names its mesh, or its uniform one is still `good`. */
export function onFitMesh(
  scenario: Scenario,
  good: (model: Model, plan: Plan) => boolean,
  backend?: BackendRequest,
): Scenario {
  if (scenario.column?.mesh || scenario.plane) return scenario;
  try {
    const model = buildModel(scenario);
    const plan = planRun(model, backend);
    if (plan.mesh === "adaptive" || good(model, plan)) return scenario;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return withFields(scenario, { "column.mesh": "adaptive" });
}
