import { html, nothing, type TemplateResult } from "lit";
import { depthAxis } from "../../formats/figure/profile.ts";
import { round } from "../../kernels/numbers.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { waterContentAt } from "../../kernels/scenario/waterContent.ts";
import { isSoil } from "../../presentation/terms.ts";
import { math } from "../notation.ts";
import type { Editor, Reader, Picker } from "../state/roles.ts";
import { controlOf, linear, refusalAt, storedAt, type Terms } from "./fields.ts";
import { fluxControls, trappingControl } from "./flux.ts";
import { choiceInput, numberIn, typed, typing } from "./inputs.ts";
import { permeabilityOf } from "./physical.ts";
import { checkWithin } from "./reasons.ts";
import { capillaryControls } from "./rock.ts";

/** Splits the thickest layer in two. The lower half is half as permeable, so that it shows. */
function addLayer(lab: Editor & Picker): void {
  const { layers = [] } = lab.scenario;
  const halfLength = lab.scenario.column?.halfLength ?? lab.analysis.reach;
  const edges = [-halfLength, ...layers.map(({ from }) => from), halfLength];
  const thicknesses = edges.slice(1).map((edge, n) => edge - edges[n]);
  const n = thicknesses.lastIndexOf(Math.max(...thicknesses));
  const { permeabilityRatio = 1, ...split } = layers[n - 1] ?? {};
  const from = round(edges[n] + thicknesses[n] / 2, 6) + 0;
  lab.editedLayer = n;
  lab.edit(
    { layers: layers.toSpliced(n, 0, { ...split, from, permeabilityRatio: permeabilityRatio / 2 }) },
    "layers",
  );
}

/** The curves and the flux of the layer or the lens at `path`, which may be its own. */
export function ownRockControls(lab: Editor, path: string): TemplateResult {
  const block = (
    key: "flux" | "capillary",
    label: string,
    controls: () => TemplateResult,
  ): TemplateResult => {
    const own = getField(lab.scenario, `${path}.${key}`);
    return html`${choiceInput({
      ...controlOf(lab, `${path}.own-${key}`, label, ""),
      value: own ? "own" : "same",
      options: { same: "As the scenario's", own: "Its own" },
      onChange: (choice) =>
        lab.edit(
          { [`${path}.${key}`]: choice === "own" ? lab.scenario[key] : undefined },
          `${path}.own-${key}`,
        ),
    })}${own ? controls() : nothing}`;
  };
  return html`${block("capillary", "Curves", () => capillaryControls(lab, path))}
  ${block("flux", "Flux", () => html`${fluxControls(lab, path)}${trappingControl(lab, path)}`)}`;
}

interface TableColumn {
  key: "from" | "permeabilityRatio" | "porosityRatio";
  name: string;
  unit?: string;
  terms: Terms;
}

/** A scenario holds ratios to its own rock. With physical units the table shows the quantities themselves. */
function columnsOf({ scenario, analysis }: Reader): TableColumn[] {
  const { physical } = scenario;
  const permeability = physical && permeabilityOf(physical);
  const top = depthAxis(analysis).shown?.offset ?? 0;
  return [
    {
      key: "from",
      name: top > 0 ? "Depth" : "From x",
      unit: analysis.model.scales.units?.length,
      terms: linear(1, top),
    },
    {
      key: "permeabilityRatio",
      name: "K",
      unit: permeability?.unit ?? "ratio",
      terms: linear(permeability?.amount ?? 1),
    },
    {
      key: "porosityRatio",
      name: isSoil(scenario) ? "θ_s" : "φ",
      unit: physical ? undefined : "ratio",
      terms: linear(physical?.porosity ?? 1),
    },
  ];
}

function layerTable(lab: Editor & Picker, chosen: number): TemplateResult {
  const { layers = [] } = lab.scenario;
  const columns = columnsOf(lab);
  function cell(n: number, { key, name, terms }: TableColumn): TemplateResult {
    const id = `layers.${n}.${key}`;
    const control = controlOf(lab, id, `${name} of layer ${n + 1}`, "");
    function accept(text: string): void {
      const number = numberIn(id, text);
      const { halfLength = Infinity } = lab.scenario.column ?? {};
      const neighbours = [layers[n - 1]?.from ?? -halfLength, layers[n + 1]?.from ?? halfLength];
      if (key === "from")
        checkWithin(
          id,
          number,
          neighbours.map((x) => ({ value: terms.shown(x as never), open: true })),
        );
      lab.change(
        { [id]: storedAt(lab, id, terms, number), ...(key === "porosityRatio" && keptResidual(number)) },
        id,
      );
    }
    /** A soil's θ_r is stored as a share of its θ_s. */
    function keptResidual(porosity: number): Record<string, number> {
      const theta = waterContentAt(lab.scenario, layers[n].from);
      if (!theta?.offset) return {};
      checkWithin(id, porosity, [
        { value: theta.offset, open: true },
        { value: 1, open: false },
      ]);
      return { [`layers.${n}.residualWetting`]: round(theta.offset / porosity, 12) };
    }
    return html`<td>
      <input
        id=${id}
        type="text"
        inputmode="decimal"
        autocomplete="off"
        aria-label=${control.label}
        aria-describedby=${control.refusal ? `${id}-help` : nothing}
        ${typing(control, typed(terms.shown((layers[n][key] ?? 1) as never)), accept)}
      />
    </td>`;
  }
  const choose = (n: number): void => {
    lab.editedLayer = n;
    lab.notify();
  };
  return html`<div class="scrolls">
      <table class="layers" aria-label="Layers">
        <thead>
          <tr>
            <th scope="col">Layer</th>
            ${columns.map(({ name, unit }) => html`<th scope="col">${math(name)} <small>${unit}</small></th>`)}
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Top</th>
            ${columns.map(({ key, terms }) => html`<td><span>${key === "from" ? "" : typed(terms.shown(1 as never))}</span></td>`)}
          </tr>
          ${layers.map(
            (_, n) =>
              html`<tr aria-current=${n === chosen ? "true" : nothing} @focusin=${() => choose(n)}>
                <th scope="row">
                  <button class="quiet" aria-label="Show layer ${n + 1}" @click=${() => choose(n)}>
                    ${n + 1}
                  </button>
                </th>
                ${columns.map((column) => cell(n, column))}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    ${layers.map((_, n) => columns.map(({ key }) => refusalAt(lab, `layers.${n}.${key}`)))}`;
}

export function layerControls(lab: Editor & Picker): TemplateResult {
  const { layers = [] } = lab.scenario;
  const n = Math.min(lab.editedLayer, layers.length - 1);
  const remove = (): void =>
    lab.edit({ layers: layers.length > 1 ? layers.toSpliced(n, 1) : undefined }, "layers");
  return html`
    ${trappingControl(lab)} ${n < 0 ? nothing : layerTable(lab, n)}
    <div class="row">
      <button ?disabled=${layers.length >= LIMITS.layers} @click=${() => addLayer(lab)}>Add a layer</button>
      ${n < 0 ? nothing : html`<button class="quiet" @click=${remove}>Remove layer ${n + 1}</button>`}
    </div>
    ${refusalAt(lab, "layers")}
    ${n < 0 ? nothing : html`<div class="group" role="group" aria-label="Layer ${n + 1}">${ownRockControls(lab, `layers.${n}`)}</div>`}
  `;
}
