import { html, nothing, type TemplateResult } from "lit";
import { depthAxis } from "../../formats/figure/profile.ts";
import { getField } from "../../kernels/model/edit.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import { isSoil } from "../../kernels/model/terms.ts";
import { round } from "../../kernels/numbers.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, linear, problemAt, type Terms } from "./fields.ts";
import { fluxControls, trappingControl } from "./flux.ts";
import { choiceInput, showing, typed, valueOf } from "./inputs.ts";
import { permeabilityOf } from "./physical.ts";
import { capillaryControls } from "./rock.ts";

/** Splits the thickest layer in two. The lower half is half as permeable, so that it shows. */
function addLayer(lab: Lab): void {
  const { layers = [] } = lab.draft;
  const halfLength = lab.draft.column?.halfLength ?? lab.analysis.reach;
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
export function ownRockControls(lab: Lab, path: string): TemplateResult {
  const block = (
    key: "flux" | "capillary",
    label: string,
    controls: () => TemplateResult,
  ): TemplateResult => {
    const own = getField(lab.draft, `${path}.${key}`);
    return html`${choiceInput({
      ...controlOf(lab, `${path}.own-${key}`, label, ""),
      value: own ? "own" : "same",
      options: { same: "As the scenario's", own: "Its own" },
      onChange: (choice) =>
        lab.edit({ [`${path}.${key}`]: choice === "own" ? lab.draft[key] : undefined }, `${path}.own-${key}`),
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
function columnsOf({ draft, analysis }: Lab): TableColumn[] {
  const { physical } = analysis.model.scenario;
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
      name: isSoil(draft) ? "θ_s" : "φ",
      unit: physical ? undefined : "ratio",
      terms: linear(physical?.porosity ?? 1),
    },
  ];
}

function layerTable(lab: Lab, chosen: number): TemplateResult {
  const { layers = [] } = lab.draft;
  const columns = columnsOf(lab);
  function cell(n: number, { key, name, terms }: TableColumn): TemplateResult {
    const id = `layers.${n}.${key}`;
    const refused = lab.problem?.control === id;
    const change = (event: Event): void => {
      const number = readNumber(valueOf(event));
      if (Number.isFinite(number)) lab.edit({ [id]: terms.stored(number) }, id);
      else lab.refuse(id, `${id}: ${whyNotNumber(valueOf(event))}`);
    };
    return html`<td>
      <input
        id=${id}
        type="text"
        inputmode="decimal"
        autocomplete="off"
        aria-label="${name} of layer ${n + 1}"
        aria-invalid=${refused}
        aria-describedby=${refused ? `${id}-help` : nothing}
        ${showing(typed(terms.shown((layers[n][key] ?? 1) as never)), refused)}
        @change=${change}
      />
    </td>`;
  }
  const choose = (n: number): void => {
    lab.editedLayer = n;
    lab.notify();
  };
  const inTable = /^layers\.\d+\.(from|\w+Ratio)$/.exec(lab.problem?.control ?? "");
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
    ${inTable ? problemAt(lab, inTable[0]) : nothing}`;
}

export function layerControls(lab: Lab): TemplateResult {
  const { layers = [] } = lab.draft;
  const n = Math.min(lab.editedLayer, layers.length - 1);
  const remove = (): void =>
    lab.edit({ layers: layers.length > 1 ? layers.toSpliced(n, 1) : undefined }, "layers");
  return html`
    ${trappingControl(lab)} ${n < 0 ? nothing : layerTable(lab, n)}
    <div class="row">
      <button ?disabled=${layers.length >= LIMITS.layers} @click=${() => addLayer(lab)}>Add a layer</button>
      ${n < 0 ? nothing : html`<button class="quiet" @click=${remove}>Remove layer ${n + 1}</button>`}
    </div>
    ${problemAt(lab, "layers")}
    ${n < 0 ? nothing : html`<div class="group" role="group" aria-label="Layer ${n + 1}">${ownRockControls(lab, `layers.${n}`)}</div>`}
  `;
}
