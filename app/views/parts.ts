import { html, nothing, type TemplateResult } from "lit";
import type { Handle } from "../../formats/figure/figure.ts";
import type { ChartName } from "../../formats/session.ts";
import { cellAt, centreOf } from "../../kernels/discretisation/grid.ts";
import { clamp, round } from "../../kernels/numbers.ts";
import type { ChartActions } from "../chart/chart.ts";
import { legend } from "../chart/legend.ts";
import { defer } from "../deferred.ts";
import { figureNamed } from "../figures/index.ts";
import type { FigureMaker } from "../figures/shared.ts";
import { math } from "../notation.ts";
import { tryTo } from "../state/actions.ts";
import { readingAt } from "../state/cursor.ts";
import type { Lab } from "../state/lab.ts";
import "../chart/chart.ts";

// What the views are built from.

function drag(lab: Lab, { sets }: Handle, S: number, all: Handle[] = []): void {
  const [above, below] = ["shockAbove", "shockBelow"].map(
    (side) => all.find((each) => each.sets === side)?.x ?? S,
  );
  if (sets === "shockAbove") lab.set({ shock: [S, below] }, sets);
  else if (sets === "shockBelow") lab.set({ shock: [above, S] }, sets);
  else lab.edit({ [`initial.${sets}`]: S, [`initial.${sets}Pressure`]: undefined }, `initial.${sets}`);
}

export function loadStates(lab: Lab, top: number, bottom: number): void {
  lab.edit({ initial: { top, bottom } }, "initial.top");
}

export function traceCell(lab: Lab, x: number | undefined): void {
  const { plan } = lab.analysis;
  const snapped = (at: number): number =>
    plan?.mesh === "uniform" ? round(centreOf(plan, cellAt(plan, at)), 9) : round(at, 6);
  lab.set({ probe: x === undefined || !plan ? undefined : snapped(x) }, "probe");
}

/** How far the profile can be zoomed. */
export function thinnestView({ analysis: { plan } }: Lab): number {
  return plan?.mesh === "uniform" ? 2 * plan.dx : 0.01 * (plan?.width ?? 0);
}

function zoomTo(lab: Lab, range: [number, number] | undefined): void {
  if (!range || range[1] - range[0] > thinnestView(lab)) lab.set({ zoom: range });
}

export interface ChartOptions {
  /** Shows the caption under the chart. */
  captioned?: boolean;
  magnification?: number;
}

const LATER_ACTIONS = defer(() => import("./pointerActions.ts"));

/** A figure with its title, legend and export buttons. */
export function chart(
  lab: Lab,
  source: ChartName | FigureMaker,
  { captioned = true, magnification = 1 }: ChartOptions = {},
): TemplateResult {
  const make = typeof source === "string" ? figureNamed(source) : source;
  const figure = make(lab, lab.theme);
  const { variable } = figure.x;
  const caption = figure.absent ? "" : `${figure.caption} ${figure.hint ?? ""}`;
  const saturation = (S: number): number => clamp(Math.round(S * 1000) / 1000, 0, 1);
  const actions: ChartActions = {
    hover: (x) =>
      lab.cursor.set(x === null || !variable ? {} : readingAt(lab.analysis.model, lab.frame, variable, x)),
    drag: (handle, S) => drag(lab, handle, S, figure.handles),
    pick: figure.absent
      ? undefined
      : source === "map"
        ? (bottom, top) => loadStates(lab, saturation(top), saturation(bottom))
        : variable === "x"
          ? (x) => traceCell(lab, x)
          : undefined,
    zoom: source === "profile" && !lab.analysis.model.plane ? (range) => zoomTo(lab, range) : undefined,
    ...LATER_ACTIONS.loaded?.ownActions(lab, source, figure),
  };
  const save = (format: "svg" | "png"): TemplateResult =>
    html`<button
      aria-label="Save ${figure.title} as ${format.toUpperCase()}"
      @click=${() => tryTo(lab, "save the figure", async () => (await import("../export/images.ts")).saveFigure(lab, make(lab, "light"), format))}
    >
      ${format.toUpperCase()}
    </button>`;
  return html`<figure data-chart=${typeof source === "string" ? source : nothing}>
    <div class="figure-head">
      <h2 title=${captioned ? nothing : caption}>${math(figure.title)}</h2>
      ${legend(figure)}
      <div class="save">${save("svg")}${save("png")}</div>
    </div>
    <capillary-lab-chart
      .cursor=${lab.cursor}
      .actions=${actions}
      .theme=${lab.theme}
      .magnification=${magnification}
      .figure=${figure}
    ></capillary-lab-chart>
    ${captioned ? html`<figcaption>${math(caption)}</figcaption>` : nothing}
  </figure>`;
}
