import { html, nothing, type TemplateResult } from "lit";
import type { ChartName, Session } from "../../formats/session.ts";
import { isWaveless } from "../../kernels/model/flow.ts";
import { traps, type Model } from "../../kernels/model/model.ts";
import { uprightColumn } from "../chart/upright.ts";
import { attempt } from "../export/download.ts";
import { isFramed } from "../figures/shared.ts";
import type { Lab } from "../state/lab.ts";
import { chart, thinnestView, toggle, traceCell } from "./parts.ts";
import { transport, verdict, warnings } from "./transport.ts";

/** The profile's zoom and traced cell, for the keyboard as well as the mouse. */
function profileTools(lab: Lab): TemplateResult {
  const { session, analysis } = lab;
  const { zoom, probe } = session;
  const [from, to] = zoom ?? analysis.framing.depth;
  const scaled = (factor: number): void => {
    const half = Math.min(
      Math.max((factor * (to - from)) / 2, thinnestView(lab)),
      analysis.plan?.halfLength ?? Infinity,
    );
    const centre = factor < 1 ? (probe ?? (from + to) / 2) : (from + to) / 2;
    lab.set({ zoom: [centre - half, centre + half] });
  };
  const shows = (
    key: keyof Session & ("cells" | "closeUp" | "fullRange"),
    label: string,
    title: string,
  ): TemplateResult =>
    toggle(label, title, Boolean(session[key]), () => lab.set({ [key]: session[key] ? undefined : true }));
  const widen = (): void =>
    attempt(lab, "add width", async () => (await import("../later.ts")).addWidth(lab));
  const stands = analysis.theory.limit?.waves.some(({ type }) => type === "stationaryShock");
  return html`<div class="tools">
    ${probe === undefined ? nothing : html`<button class="quiet" @click=${() => traceCell(lab, undefined)}>Clear path</button>`}
    ${zoom ? html`<button class="quiet" @click=${() => lab.set({ zoom: undefined })}>Reset zoom</button>` : nothing}
    ${session.fullRange || isFramed(analysis) ? shows("fullRange", "Full range", "Show all of every axis") : nothing}
    ${session.cells || analysis.plan?.mesh === "adaptive" ? shows("cells", "Cells", "Show the solver's cells") : nothing}
    ${session.closeUp || stands ? shows("closeUp", "Close-up", "Zoom into the shock at x = 0") : nothing}
    <button class="quiet" title="Run it in two dimensions" @click=${widen}>Add width</button>
    <button class="quiet" aria-label="Zoom out" @click=${() => scaled(2.5)}>−</button>
    <button class="quiet" aria-label="Zoom in" title="Or drag across the profile" @click=${() => scaled(0.4)}>
      +
    </button>
  </div>`;
}

/** The three charts under the profile. A traced cell brings its own. */
function reasonsFor(model: Model, traced: boolean): ChartName[] {
  const last = traps(model) ? "trapped" : "fan";
  if (model.flow.ends === "driven")
    return traced
      ? ["pressure", "sensors", last]
      : [isWaveless(model.flow) ? "pressure" : "flux", "balance", last];
  return [traced && traps(model) ? "permeability" : "flux", "pressure", last];
}

export function labView(lab: Lab): TemplateResult {
  const { closeUp, probe } = lab.session;
  const options = { captioned: false, magnification: lab.magnification };
  const why = reasonsFor(lab.analysis.model, probe !== undefined);
  return html`<div class="lab-view">
    ${verdict(lab)} ${warnings(lab)}
    <section class="card hero" aria-label="The run">
      ${closeUp ? html`<div class="pair">${chart(lab, "layer", options)}${chart(lab, "layer-pressure", options)}</div>` : chart(lab, "profile", options)}
      ${uprightColumn(lab)}
      <div class="row">${transport(lab)} ${profileTools(lab)}</div>
    </section>
    <section class="why" aria-label="Why">
      ${why.map((name) => html`<div class="card">${chart(lab, name, options)}</div>`)}
    </section>
  </div>`;
}
