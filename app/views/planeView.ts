import { html, type TemplateResult } from "lit";
import { toggle } from "../controls/inputs.ts";
import { fieldChoice, hysteresisSwitch, relaxationSwitch } from "../controls/switches.ts";
import { removeWidth } from "../edits/width.ts";
import { tryTo } from "../state/actions.ts";
import type { Lab } from "../state/lab.ts";
import { inFooter } from "../state/refiner.ts";
import { sketchOf } from "../state/sketch.ts";
import { chart } from "./parts.ts";
import { transport, verdict, warnings } from "./transport.ts";

function drawingTools(lab: Lab): TemplateResult {
  const sketch = sketchOf(lab);
  const tool = (name: NonNullable<typeof sketch.tool>, label: string, title: string): TemplateResult =>
    toggle(label, title, sketch.tool === name, () => {
      sketch.tool = sketch.tool === name ? null : name;
      lab.notify();
    });
  return html`<div class="tools">
    ${tool("interface", "Draw interface", "Then drag across the image")}
    ${tool("lens", "Place lens", "Then drag out a new one, or drag an old one along")}
  </div>`;
}

export function planeView(lab: Lab): TemplateResult {
  const options = { captioned: false, magnification: lab.magnification };
  return html`<div class="lab-view plane-view">
    ${verdict(lab)} ${warnings(lab, inFooter(lab))}
    <section class="card image" aria-label="The run" data-tool=${sketchOf(lab).tool ?? ""}>
      ${chart(lab, "plane", options)}
      <div class="row apart">${fieldChoice(lab)} ${drawingTools(lab)}</div>
      <div class="row">${transport(lab)}</div>
    </section>
    <section class="beside" aria-label="Why">
      <div class="card">${chart(lab, "profile", options)}</div>
      <div class="card">${chart(lab, "pressure", options)}</div>
      <div class="row apart">
        ${hysteresisSwitch(lab)} ${relaxationSwitch(lab)}
        <button class="quiet" @click=${() => tryTo(lab, "remove the width", () => removeWidth(lab))}>
          Remove width
        </button>
      </div>
    </section>
  </div>`;
}
