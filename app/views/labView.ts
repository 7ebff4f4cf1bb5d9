import { html, nothing, type TemplateResult } from "lit";
import type { ChartName, Session } from "../../formats/session.ts";
import { carries, isWaveless } from "../../kernels/model/flow.ts";
import { rocksOf, traps, type Model } from "../../kernels/model/model.ts";
import { remembers } from "../../kernels/theory/halves.ts";
import { fluidsOf, isSoil } from "../../presentation/terms.ts";
import { uprightColumn } from "../chart/upright.ts";
import { toggle } from "../controls/inputs.ts";
import { isFramed } from "../figures/shared.ts";
import { tryTo } from "../state/actions.ts";
import type { Lab } from "../state/lab.ts";
import { chart, thinnestView, traceCell } from "./parts.ts";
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
  const later = (what: string, action: "addWidth" | "addRain") => (): void =>
    tryTo(lab, what, async () => (await import("../controls/later.ts"))[action](lab));
  const { flow, scales } = analysis.model;
  const dry = flow.ends !== "driven" && !lab.scenario.flow?.total && scales.gravity > 0 && flow.gravity > 0;
  const stands = analysis.theory.limit?.waves.some(({ type }) => type === "stationaryShock");
  return html`<div class="tools">
    ${probe === undefined ? nothing : html`<button class="quiet" @click=${() => traceCell(lab, undefined)}>Clear path</button>`}
    ${zoom ? html`<button class="quiet" @click=${() => lab.set({ zoom: undefined })}>Reset zoom</button>` : nothing}
    ${session.fullRange || isFramed(analysis) ? shows("fullRange", "Full range", "Show all of every axis") : nothing}
    ${session.cells || analysis.plan?.mesh === "adaptive" ? shows("cells", "Cells", "Show the solver's cells") : nothing}
    ${session.closeUp || stands ? shows("closeUp", "Close-up", "Zoom into the shock at x = 0") : nothing}
    ${dry ? html`<button class="quiet" title="Rain on this column, and let it drain" @click=${later("add rain", "addRain")}>Add rain</button>` : nothing}
    <button class="quiet" title="Run it in two dimensions" @click=${later("add width", "addWidth")}>
      Add width
    </button>
    <button class="quiet" aria-label="Zoom out" @click=${() => scaled(2.5)}>−</button>
    <button class="quiet" aria-label="Zoom in" title="Or drag across the profile" @click=${() => scaled(0.4)}>
      +
    </button>
  </div>`;
}

const isSealed = ({ flow }: Model): boolean =>
  flow.periods.every(({ top, bottom }) => top.kind === "neumann" && bottom.kind === "neumann");

/** The three charts under the profile. A traced cell brings its own. */
function reasonsFor(model: Model, traced: boolean): ChartName[] {
  const last = traps(model) ? "trapped" : "fan";
  const level = isWaveless(model.flow);
  if (model.flow.ends === "driven")
    return traced || isSealed(model)
      ? ["pressure", "sensors", last]
      : level
        ? ["pressure", "balance", "similarity"]
        : ["flux", "balance", last];
  return [traced && traps(model) ? "permeability" : level ? "similarity" : "flux", "pressure", last];
}

/** What the column is, and what is asked of it. */
function setting({ analysis: { model } }: Lab): TemplateResult {
  const { flow, initial, layers, scales, scenario } = model;
  const [wetting, other] = fluidsOf(model);
  const column = `a ${isSealed(model) ? "closed " : ""}${layers.length > 1 ? "layered " : ""}${isSoil(scenario) ? "soil" : "porous"} column`;
  const { top, bottom } = initial.step ?? {};
  const [upper, lower] = scales.gravity > 0 ? [wetting, other] : [other, wetting];
  const scene =
    (flow.ends === "driven" && !isSealed(model)) || carries(flow)
      ? `${wetting} flows through ${column}`
      : flow.ends !== "driven" && flow.gravity > 0 && top && bottom && scales.gravity * (top.S - bottom.S) > 0
        ? `${upper} lies on ${lower} in ${column}, and they trade places`
        : `${wetting} and ${other} share ${column}`;
  const hysteretic = rocksOf(model).some(remembers);
  const question = isWaveless(flow)
    ? "How does it spread, with no gravity"
    : flow.richards && flow.ends === "driven"
      ? `Where does it go${hysteretic ? ", and what does hysteresis change" : ""}`
      : `${hysteretic ? "Does hysteresis still matter" : "What is left"} as capillarity vanishes`;
  return html`<p class="setting">${scene}. ${question}?</p>`;
}

export function labView(lab: Lab): TemplateResult {
  const { closeUp, probe } = lab.session;
  const options = { captioned: false, magnification: lab.magnification };
  const why = reasonsFor(lab.analysis.model, probe !== undefined);
  return html`<div class="lab-view">
    <div>${setting(lab)}${verdict(lab)}</div>
    ${warnings(lab)}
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
