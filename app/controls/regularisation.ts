import type { TemplateResult } from "lit";
import { readQuantity } from "../../kernels/scenario/units.ts";
import { deltaFields } from "../../kernels/simulation/variants/delta.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, importedAt, numberField } from "./fields.ts";
import { numberInput, type Control } from "./inputs.ts";
import { checkWithin, POSITIVE } from "./reasons.ts";

/** A slider for `perDelta` times δ. With physical units it scales every capillary pressure. */
export function capillarityControl(
  lab: Lab,
  control: Control,
  perDelta: number,
  range: [number, number],
): TemplateResult {
  const { model } = lab.analysis;
  const { delta = model.scales.delta } = lab.scenario;
  const imported = importedAt(lab, "physical.pressure") as string | undefined;
  const si = (pressure = "1 Pa"): number => readQuantity(pressure, "pressure", "physical.pressure").si;
  function change(value = perDelta * delta): void {
    checkWithin(control.id, value, POSITIVE);
    lab.change(deltaFields(model, value / perDelta), control.id);
  }
  return numberInput({
    ...control,
    value: perDelta * delta,
    imported:
      imported === undefined
        ? imported
        : (perDelta * delta * si(imported)) / si(model.scenario.physical?.pressure),
    digits: imported === undefined ? undefined : 4,
    range,
    scale: "log",
    onChange: change,
  });
}

export function deltaControl(lab: Lab): TemplateResult {
  const help = `Capillarity against gravity. ${lab.scenario.physical ? "It scales p_ref." : "τ/δ stays fixed."}`;
  // Square cells cannot follow δ down.
  const { plan, model } = lab.analysis;
  const coarsest = model.plane && plan ? (model.scales.delta * plan.peclet) / 20 : 1e-6;
  return capillarityControl(lab, controlOf(lab, "delta", "δ", help), 1, [
    coarsest,
    model.plane ? 40 * coarsest : 1,
  ]);
}

export function tauControl(lab: Lab): TemplateResult {
  const range: [number, number] = [0, 32 * Math.abs(lab.scenario.delta ?? 1)];
  return numberField(lab, "tau", "τ", "Relaxation. Large values make fronts overshoot.", {
    range,
    scale: "root",
    automatic: 0,
  });
}
