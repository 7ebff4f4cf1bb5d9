import { html, nothing, type TemplateResult } from "lit";
import { readQuantity } from "../../kernels/scenario/units.ts";
import { deltaFields } from "../../kernels/simulation/variants/delta.ts";
import { sharedFields } from "../edits/rocks.ts";
import type { Editor } from "../state/roles.ts";
import { controlOf, importedAt, numberField } from "./fields.ts";
import { type Control, numberInput, textInput } from "./inputs.ts";
import { checkWithin, POSITIVE } from "./reasons.ts";

/** A slider for `perDelta` times δ. With physical units it scales every capillary pressure. */
export function capillarityControl(
  lab: Editor,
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

export function deltaControl(lab: Editor): TemplateResult {
  const help = `Capillarity against gravity. ${lab.scenario.physical ? "It scales p_ref." : "τ/δ stays fixed."}`;
  // Square cells cannot follow δ down.
  const { plan, model } = lab.analysis;
  const coarsest = model.plane && plan ? (model.scales.delta * plan.peclet) / 20 : 1e-6;
  return capillarityControl(lab, controlOf(lab, "delta", "δ", help), 1, [
    coarsest,
    model.plane ? 40 * coarsest : 1,
  ]);
}

export function tauControl(lab: Editor): TemplateResult {
  const range: [number, number] = [0, 100 * Math.abs(lab.scenario.delta ?? 1)];
  const help = "Relaxation. Large values make fronts overshoot.";
  return html`${numberField(lab, "tau", "τ", help, { range, scale: "root", automatic: 0 })}
  ${lab.step ? nothing : tauFactorControl(lab)}`;
}

export function tauFactorControl(lab: Editor): TemplateResult {
  const { scenario } = lab;
  const id = "capillary.tauFactor";
  return textInput({
    ...controlOf(lab, id, "Factor on τ", "A formula in S, such as 1 − S."),
    value: scenario.capillary.tauFactor ?? "1",
    onChange(typed) {
      const formula = ["", "1"].includes(typed.trim()) ? undefined : typed.trim();
      lab.change(sharedFields(scenario, "tauFactor", formula), id);
    },
  });
}
