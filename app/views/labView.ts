import { html, nothing, type TemplateResult } from "lit";
import { uprightColumn } from "../chart/column.ts";
import type { Lab } from "../state/lab.ts";
import { chart, traceCell } from "./parts.ts";
import { transport, verdict, warnings } from "./transport.ts";

/** The profile's zoom and traced cell, for the keyboard as well as the mouse. */
function profileTools(lab: Lab): TemplateResult {
  const { zoom, probe } = lab.session;
  const { reach, plan } = lab.analysis;
  const [from, to] = zoom ?? [-reach, reach];
  const scaled = (factor: number): void => {
    const half = Math.min(
      Math.max((factor * (to - from)) / 2, 2 * (plan?.dx ?? 0)),
      plan?.halfLength ?? Infinity,
    );
    const centre = factor < 1 ? (probe ?? (from + to) / 2) : (from + to) / 2;
    lab.set({ zoom: [centre - half, centre + half] });
  };
  return html`<div class="tools">
    ${probe === undefined ? nothing : html`<button class="quiet" @click=${() => traceCell(lab, undefined)}>Clear path</button>`}
    ${zoom ? html`<button class="quiet" @click=${() => lab.set({ zoom: undefined })}>Reset zoom</button>` : nothing}
    <button class="quiet" aria-label="Zoom out" @click=${() => scaled(2.5)}>−</button>
    <button class="quiet" aria-label="Zoom in" title="Or drag across the profile" @click=${() => scaled(0.4)}>
      +
    </button>
  </div>`;
}

export function labView(lab: Lab): TemplateResult {
  const options = { captioned: false, magnification: lab.magnification };
  return html`<div class="lab-view">
    ${verdict(lab)} ${warnings(lab)}
    <section class="card hero" aria-label="The run">
      ${chart(lab, "profile", options)} ${uprightColumn(lab)}
      <div class="row">${transport(lab)} ${profileTools(lab)}</div>
    </section>
    <section class="why" aria-label="Why">
      ${(["flux", "pressure", "fan"] as const).map((name) => html`<div class="card">${chart(lab, name, options)}</div>`)}
    </section>
  </div>`;
}
