import { html, nothing, type TemplateResult } from "lit";
import { LIMITS } from "../../kernels/model/limits.ts";
import { withUnit } from "../../kernels/model/scales.ts";
import { round } from "../../kernels/numbers.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, numberField } from "./fields.ts";
import { choiceInput } from "./inputs.ts";
import { capillaryControls, fluxControls, trappingControl } from "./rock.ts";

function addLayer(lab: Lab): void {
  const { layers = [] } = lab.draft;
  const last = layers.at(-1)?.from;
  const from = last === undefined ? 0 : round(last + (lab.analysis.framing.depth[1] - last) / 2, 4);
  lab.editedLayer = layers.length;
  lab.edit({ layers: [...layers, { from, permeabilityRatio: layers.length % 2 === 0 ? 0.5 : 1 }] }, "layers");
}

function layerEditor(lab: Lab, n: number): TemplateResult {
  const { layers = [] } = lab.draft;
  const path = `layers.${n}`;
  const [top, bottom] = lab.analysis.framing.depth;
  const block = (
    key: "flux" | "capillary",
    label: string,
    controls: (lab: Lab, layer: number) => TemplateResult,
  ): TemplateResult =>
    html`${choiceInput({
      ...controlOf(lab, `${path}.own-${key}`, label, ""),
      value: layers[n][key] ? "own" : "same",
      options: { same: "As the scenario's", own: "Its own" },
      onChange: (choice) =>
        lab.edit({ [`${path}.${key}`]: choice === "own" ? lab.draft[key] : undefined }, `${path}.own-${key}`),
    })}${layers[n][key] ? controls(lab, n) : nothing}`;
  return html`
    ${numberField(lab, `${path}.from`, "x", "Where it starts. Or drag its line on the column.", { range: [layers[n - 1]?.from ?? top, layers[n + 1]?.from ?? bottom] })}
    ${numberField(lab, `${path}.permeabilityRatio`, "K", "Permeability, over the scenario's.", { range: [0.001, 100], scale: "log", automatic: 1 })}
    ${numberField(lab, `${path}.porosityRatio`, "φ", "Porosity, over the scenario's.", { range: [0.1, 3], scale: "log", automatic: 1 })}
    ${block("capillary", "Curves", capillaryControls)}
    ${block("flux", "Flux", () => html`${fluxControls(lab, n)}${trappingControl(lab, n)}`)}
  `;
}

export function layerControls(lab: Lab): TemplateResult {
  const { layers = [] } = lab.draft;
  const n = Math.min(lab.editedLayer, layers.length - 1);
  const unit = lab.analysis.model.scales.units?.length;
  const picker = choiceInput({
    ...controlOf(lab, "layer", "Layer", "The scenario's own rock lies above the first."),
    value: String(n),
    options: Object.fromEntries(layers.map(({ from }, i) => [i, `${i + 1}, from ${withUnit(from, unit)}`])),
    onChange(chosen) {
      lab.editedLayer = Number(chosen);
      lab.notify();
    },
  });
  const remove = (): void =>
    lab.edit({ layers: layers.length > 1 ? layers.toSpliced(n, 1) : undefined }, "layers");
  return html`
    ${trappingControl(lab)}
    ${n < 0 ? nothing : html`<div class="group">${picker}${layerEditor(lab, n)}</div>`}
    <div class="row">
      <button ?disabled=${layers.length >= LIMITS.layers} @click=${() => addLayer(lab)}>Add a layer</button>
      ${n < 0 ? nothing : html`<button class="quiet" @click=${remove}>Remove this layer</button>`}
    </div>
    ${lab.problem?.control === "layers" ? html`<p class="error" role="alert">${lab.problem.message}</p>` : nothing}
  `;
}
