import { html, nothing, type TemplateResult } from "lit";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { Editor, Picker } from "../state/roles.ts";
import { sketchOf } from "../state/sketch.ts";
import { controlOf, inLength, numberField, refusalAt, textField } from "./fields.ts";
import { choiceInput } from "./inputs.ts";
import { ownRockControls } from "./layers.ts";

/** The slider goes as far as takes the interface a fifth of the way to an end. */
export function amplitudeControl(lab: Editor): TemplateResult | typeof nothing {
  const { plane } = lab.scenario;
  if (plane?.interface === undefined) return nothing;
  const reach = typeof plane.interface === "string" ? round(lab.analysis.reach / 5, 2) : 1;
  return numberField(lab, "plane.amplitude", "a", "Height of the waves on the interface.", {
    range: [0, reach],
    automatic: 1,
  });
}

function lensControls(lab: Editor & Picker): TemplateResult {
  const { lenses = [], width = 1 } = lab.scenario.plane ?? {};
  const { reach } = lab.analysis;
  const sketch = sketchOf(lab);
  const n = Math.min(sketch.editedLens, lenses.length - 1);
  const path = `plane.lenses.${n}`;
  function add(): void {
    const size = { thickness: round(reach / 6, 2), width: round(width / 4, 2) };
    sketch.editedLens = lenses.length;
    lab.edit(
      {
        "plane.lenses": [
          ...lenses,
          { x: round(reach / 4, 2), y: width / 2, ...size, permeabilityRatio: 0.02 },
        ],
      },
      "plane.lenses",
    );
  }
  const remove = (): void =>
    lab.edit({ "plane.lenses": lenses.length > 1 ? lenses.toSpliced(n, 1) : undefined }, "plane.lenses");
  const length = (key: string, label: string, help: string, range: [number, number]): TemplateResult =>
    numberField(lab, `${path}.${key}`, label, inLength(lab, help), { range });
  const editor = (): TemplateResult =>
    html`<div class="group">
      ${choiceInput({
        ...controlOf(lab, "lens", "Lens", ""),
        value: String(n),
        options: Object.fromEntries(lenses.map(({ x, y }, i) => [i, `${i + 1}, at ${x}, ${y}`])),
        onChange(chosen) {
          sketch.editedLens = Number(chosen);
          lab.notify();
        },
      })}
      ${length("x", "x", "Depth of its centre", [-reach, reach])}
      ${length("y", "y", "How far across that is", [0, width])}
      ${length("thickness", "↕", "Its thickness", [reach / 50, reach])}
      ${length("width", "↔", "Its width", [width / 50, width])}
      ${numberField(lab, `${path}.permeabilityRatio`, "K", "Permeability, over the scenario's.", { range: [0.001, 100], scale: "log", automatic: 1 })}
      ${ownRockControls(lab, path)}
    </div>`;
  return html`${n < 0 ? nothing : editor()}
    <div class="row">
      <button ?disabled=${lenses.length >= LIMITS.lenses} @click=${add}>Add a lens</button>
      ${n < 0 ? nothing : html`<button class="quiet" @click=${remove}>Remove this lens</button>`}
    </div>
    ${refusalAt(lab, "plane.lenses")}`;
}

export function planeControls(lab: Editor & Picker): TemplateResult {
  const { plane, flow } = lab.scenario;
  const dx = lab.scenario.column?.dx ?? lab.analysis.plan?.dx ?? 1;
  const drawn = Array.isArray(plane?.interface);
  const fed = flow?.top?.type === "flux";
  const straighten = (): void => lab.edit({ "plane.interface": undefined }, "plane.interface");
  return html`
    ${numberField(lab, "plane.width", "↔", inLength(lab, "The width, in whole cells"), {
      range: [4 * dx, 160 * dx],
      fields: (width = 0) => ({ "plane.width": round(Math.round(width / dx) * dx, 9) }),
    })}
    ${
      drawn
        ? html`<div class="row"><button @click=${straighten}>Straighten the interface</button></div>`
        : textField(lab, "plane.interface", "Interface", "Its x, as a formula in y and width.")
    }
    ${fed ? textField(lab, "plane.inflow", "Inflow", "A factor on the top's flux, as a formula in y.") : nothing}
    ${fed ? numberField(lab, "plane.noise.inflow", "±q", "Noise in that flux, as a share of it.", { range: [0, 0.5], automatic: 0 }) : nothing}
    ${numberField(lab, "plane.noise.saturation", "±S", "Noise in the saturation at the start.", { range: [0, 0.05], automatic: 0 })}
    ${lensControls(lab)}
  `;
}
