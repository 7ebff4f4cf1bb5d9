import { html, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { mixtureColour, PALETTES } from "../../formats/figure/style.ts";
import { interpolate } from "../../kernels/numbers.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";

const ACROSS = 9;
const PORE = 16;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Each pore turns heavy at its own threshold, spread evenly in every row, so a row's share is S. */
function draw(canvas: HTMLCanvasElement, lab: Lab): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  const { frame, analysis } = lab;
  const palette = PALETTES[lab.theme];
  const [top, bottom] = lab.session.zoom ?? [-analysis.reach, analysis.reach];
  const shown = frame ?? lab.runner.ghost;
  const rows = Math.round((ACROSS * canvas.clientHeight) / canvas.clientWidth) || 68;
  canvas.height = rows * PORE;
  for (let row = 0; row < rows; row++) {
    const x = top + ((row + 0.5) / rows) * (bottom - top);
    const S = shown
      ? interpolate(shown.x, shown.S, x)
      : (analysis.model.initial.step?.[x < 0 ? "top" : "bottom"].S ?? 0);
    context.fillStyle = mixtureColour(palette, S);
    context.fillRect(0, row * PORE, canvas.width, PORE);
    for (let pore = 0; pore < ACROSS; pore++) {
      const threshold = (pore * GOLDEN + row * Math.SQRT2 + 0.37 * Math.sin(row * row)) % 1;
      context.fillStyle = threshold < S ? palette.blue : palette.sand;
      context.beginPath();
      context.arc((pore + 0.25 + (row % 2) / 2) * PORE, (row + 0.5) * PORE, 0.4 * PORE, 0, 2 * Math.PI);
      context.fill();
    }
  }
}

/** The column itself, upright, over the same depths as the profile. */
export function uprightColumn(lab: Lab): TemplateResult {
  const [top, bottom] = lab.session.zoom ?? [-1, 1];
  const middle = top / (top - bottom);
  return html`<div class="column">
    <span class="column-key"><i class="heavy"></i>heavy</span>
    <span class="column-key"><i class="light"></i>light</span>
    <div class="tube">
      <canvas
        width=${ACROSS * PORE}
        role="img"
        aria-label="The column upright, with the heavy fluid in blue and the light fluid in sand"
        ${ref((canvas) => canvas && draw(canvas as HTMLCanvasElement, lab))}
      ></canvas>
      <span class="origin" ?hidden=${!(middle > 0 && middle < 1)} style="top:${100 * middle}%"
        >${math("x = 0")}</span
      >
      <span class="gravity" aria-hidden="true"><var>g</var><br />↓</span>
    </div>
  </div>`;
}
