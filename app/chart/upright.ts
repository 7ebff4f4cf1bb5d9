import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { mixtureColour, PALETTES } from "../../formats/figure/style.ts";
import { periodAt } from "../../kernels/model/flow.ts";
import { rockAt, rocksOf, traps } from "../../kernels/model/model.ts";
import { clamp, interpolate, round } from "../../kernels/numbers.ts";
import { fluidsOf } from "../../presentation/terms.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";

const ACROSS = 9;
const PORE = 16;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** More boundaries than this would hide the column, and are edited in the side bar. */
const MOST_HANDLES = 12;

const depthsOf = ({ session, analysis }: Lab): [number, number] => session.zoom ?? analysis.framing.depth;

/** Each pore turns wet at its own threshold, spread evenly in every row, so a row's share is S. A tight rock is darker. */
function draw(canvas: HTMLCanvasElement, lab: Lab): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  const { model } = lab.analysis;
  const palette = PALETTES[lab.theme];
  const [top, bottom] = depthsOf(lab);
  const shown = lab.frame ?? lab.runner.ghost;
  const rows = Math.round((ACROSS * canvas.clientHeight) / canvas.clientWidth) || 68;
  const loosest = Math.max(...rocksOf(model).map(({ mobility }) => mobility.height));
  canvas.height = rows * PORE;
  for (let row = 0; row < rows; row++) {
    const x = top + ((row + 0.5) / rows) * (bottom - top);
    const S = shown
      ? interpolate(shown.x, shown.S, x)
      : (model.initial.step?.[x < 0 ? "top" : "bottom"].S ?? 0);
    const trapped = shown?.trapped ? interpolate(shown.x, shown.trapped, x) : 0;
    const tightness = 1 - (rockAt(model, x).mobility.height / loosest) ** 0.3;
    context.fillStyle = mixtureColour(palette, S);
    context.fillRect(0, row * PORE, canvas.width, PORE);
    context.fillStyle = `rgb(0 0 0 / ${0.55 * tightness})`;
    context.fillRect(0, row * PORE, canvas.width, PORE);
    for (let pore = 0; pore < ACROSS; pore++) {
      const threshold = (pore * GOLDEN + row * Math.SQRT2 + 0.37 * Math.sin(row * row)) % 1;
      context.fillStyle =
        threshold < S ? palette.blue : threshold < S + trapped ? palette.amber : palette.sand;
      context.beginPath();
      context.arc(
        (pore + 0.25 + (row % 2) / 2) * PORE,
        (row + 0.5) * PORE,
        (0.4 - 0.15 * tightness) * PORE,
        0,
        2 * Math.PI,
      );
      context.fill();
    }
  }
}

function boundary(lab: Lab, n: number): TemplateResult | typeof nothing {
  const { layers = [] } = lab.analysis.model.scenario;
  const [top, bottom] = depthsOf(lab);
  const { from } = layers[n];
  if (from <= top || from >= bottom) return nothing;
  const notch = 10 ** Math.floor(Math.log10((bottom - top) / 100));
  function move(x: number): void {
    const kept = clamp(
      Math.round(x / notch) * notch,
      (layers[n - 1]?.from ?? top) + notch,
      (layers[n + 1]?.from ?? bottom) - notch,
    );
    lab.editedLayer = n;
    lab.edit({ [`layers.${n}.from`]: round(kept, 9) + 0 }, `layers.${n}.from`);
  }
  function drag({ currentTarget, pointerId, clientY }: PointerEvent): void {
    const handle = currentTarget as HTMLElement;
    const box = handle.parentElement?.getBoundingClientRect();
    if (box && handle.hasPointerCapture(pointerId))
      move(top + ((clientY - box.top) / box.height) * (bottom - top));
  }
  function nudge(event: KeyboardEvent): void {
    const way = ["ArrowUp", "", "ArrowDown"].indexOf(event.key) - 1;
    if (Math.abs(way) !== 1) return;
    event.preventDefault();
    move(from + (way * (bottom - top)) / 50);
  }
  return html`<div
    class="boundary"
    role="slider"
    tabindex="0"
    aria-label="Top of layer ${n + 1}"
    aria-orientation="vertical"
    aria-valuemin=${top}
    aria-valuemax=${bottom}
    aria-valuenow=${from}
    style="top:${(100 * (from - top)) / (bottom - top)}%"
    @pointerdown=${(event: PointerEvent) => (event.currentTarget as Element).setPointerCapture(event.pointerId)}
    @pointermove=${drag}
    @keydown=${nudge}
  ></div>`;
}

/** The column itself, upright, over the same depths as the profile. */
export function uprightColumn(lab: Lab): TemplateResult {
  const { model } = lab.analysis;
  const { layers = [] } = model.scenario;
  const [top, bottom] = depthsOf(lab);
  const middle = model.flow.ends === "driven" ? NaN : top / (top - bottom);
  const [wetting, other] = fluidsOf(model);
  // A column that is turned is drawn as it stands, and shrinks to fit while it lies across.
  const { periods } = model.flow;
  const turns = periods.some(({ gravity }) => gravity !== periods[0].gravity || gravity < 0);
  const tilt = turns ? Math.acos(periodAt(model.flow, lab.t).gravity) : 0;
  const key = (fluid: string): string => fluid.replace(/ fluid$/, "");
  return html`<div class="column">
    <div class="column-key">
      <span><i class="wetting"></i>${key(wetting)}</span><span><i class="non-wetting"></i>${key(other)}</span>
      ${traps(model) ? html`<span><i class="trapped"></i>trapped</span>` : nothing}
    </div>
    <div class="tube">
      <canvas
        width=${ACROSS * PORE}
        style="transform: rotate(${-tilt}rad) scale(${1 / (1 + 2 * Math.sin(tilt))})"
        role="img"
        aria-label="The column upright, with the ${wetting} in blue and the ${other} in sand"
        ${ref((canvas) => canvas && draw(canvas as HTMLCanvasElement, lab))}
      ></canvas>
      ${layers.length > MOST_HANDLES || tilt > 0 ? nothing : layers.map((_, n) => boundary(lab, n))}
      <span class="origin" ?hidden=${!(middle > 0 && middle < 1)} style="top:${100 * middle}%"
        >${math("x = 0")}</span
      >
      <span
        class="gravity ${middle < 0.3 ? "low" : ""}"
        aria-hidden="true"
        ?hidden=${model.flow.gravity === 0}
        ><var>g</var><br />↓</span
      >
    </div>
  </div>`;
}
