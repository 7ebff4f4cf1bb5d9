import { html, type TemplateResult } from "lit";
import { round } from "../../kernels/numbers.ts";
import type { ChartActions } from "../chart/chart.ts";
import { fieldChoice, hysteresisSwitch, relaxationSwitch } from "../controls/switches.ts";
import { removeWidth } from "../edits/width.ts";
import { attempt } from "../export/download.ts";
import { pixelAt } from "../figures/planeFigures.ts";
import type { Lab } from "../state/lab.ts";
import { sketchOf } from "../state/sketch.ts";
import { chart, toggle } from "./parts.ts";
import { transport, verdict, warnings } from "./transport.ts";

/** What the pointer does on the image: it reads a cell and traces its path, or it draws. */
export function imageActions(lab: Lab): Partial<ChartActions> {
  const sketch = sketchOf(lab);
  return {
    hover: () => undefined,
    pick: (x, y) => sketch.tool ?? lab.set({ probe: round(x, 4), probeY: round(y, 4) }, "probe"),
    follow(point, pressed) {
      sketch.follow(point, pressed);
      const [{ plan }, picture] = [lab.analysis, lab.frame?.picture];
      if (!sketch.hovered || !plan || !picture) return lab.cursor.set({});
      const pixel = pixelAt(plan, picture, sketch.hovered);
      lab.cursor.set({
        x: sketch.hovered[0],
        y: sketch.hovered[1],
        S: picture.S[pixel],
        p: picture.p[pixel],
      });
    },
  };
}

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
    ${verdict(lab)} ${warnings(lab)}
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
        <button class="quiet" @click=${() => attempt(lab, "remove the width", () => removeWidth(lab))}>
          Remove width
        </button>
      </div>
    </section>
  </div>`;
}
