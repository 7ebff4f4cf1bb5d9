import { html, nothing, type TemplateResult } from "lit";
import type { View } from "../../formats/session.ts";
import { fileButton } from "../controls/inputs.ts";
import { sidebar } from "../controls/sidebar.ts";
import { loadDeferred } from "../deferred.ts";
import type { Shell } from "../keys.ts";
import { openFiles, tryTo } from "../state/actions.ts";
import { LATER_STATE } from "../state/deferred.ts";
import type { Lab } from "../state/lab.ts";
import { goToStep } from "../state/steps.ts";
import { LATER_VIEWS } from "./deferred.ts";
import { equationOf } from "./equation.ts";
import { labView } from "./labView.ts";
import { engineText, trustLine } from "./transport.ts";

/** The views by what the user came to do, each with its name. A tab opens on its first. */
const TABS: Record<string, Partial<Record<View, string>>> = {
  Lab: { lab: "Profile", flow: "Flow" },
  Theory: { paper: "Paper", shocks: "Shocks", regimes: "Regimes", relaxation: "Relaxation" },
  Compare: { compare: "Runs", converge: "Converge", speed: "Speed" },
  Data: { data: "Import", measure: "Measurements" },
  Talk: { talk: "Talk" },
};

function navigation(lab: Lab, current: View): TemplateResult {
  const viewsOf = (tab: string): View[] =>
    (Object.keys(TABS[tab]) as View[]).filter(
      (view) => view !== "flow" || view === current || lab.scenario.flow,
    );
  const open = Object.keys(TABS).find((tab) => current in TABS[tab]) ?? "Lab";
  const within = viewsOf(open).map(
    (view) =>
      html`<button aria-pressed=${view === current} @click=${() => lab.set({ view })}>
        ${TABS[open][view]}
      </button>`,
  );
  return html`<div class="views">
    <nav aria-label="Views">
      ${Object.keys(TABS).map((tab) => html`<button aria-current=${tab === open ? "page" : "false"} @click=${() => lab.set({ view: viewsOf(tab)[0] })}>${tab}</button>`)}
    </nav>
    ${within.length > 1 ? html`<div class="segments" role="group" aria-label="Within ${open}">${within}</div>` : nothing}
  </div>`;
}

export const LOADING = html`<progress aria-label="Loading the view"></progress>`;

function viewOf(lab: Lab, view: View): TemplateResult {
  if (view === "lab" && !lab.analysis.model.plane) return labView(lab);
  const later = LATER_VIEWS.for(lab);
  return (view === "lab" ? later?.planeView : later?.OTHER_VIEWS[view])?.(lab) ?? LOADING;
}

function fileMenu(lab: Lab): TemplateResult {
  const item = (
    label: string,
    what: string,
    action: "copyLink" | "saveScenario" | "saveProfiles" | "saveVideo",
  ): TemplateResult =>
    html`<button
      popovertarget="file-menu"
      popovertargetaction="hide"
      @click=${() => tryTo(lab, what, async () => (await import("../export/save.ts"))[action](lab))}
    >
      ${label}
    </button>`;
  return html`<button class="quiet" popovertarget="file-menu">File</button>
    <div
      id="file-menu"
      popover
      @change=${(event: Event) => (event.currentTarget as HTMLElement).hidePopover()}
    >
      ${fileButton("Open a file…", (file, all) => openFiles(lab, file.name, all), "files")}
      ${item("Copy the link", "copy the link", "copyLink")}
      ${item("Save the scenario", "save the scenario", "saveScenario")}
      ${item("Save profiles as CSV", "save the profiles", "saveProfiles")}
      ${item("Save the animation as video", "make the video", "saveVideo")}
    </div>`;
}

/** The whole lab: the views, with the scenario's controls beside them. */
export function page(lab: Lab, shell: Shell): TemplateResult {
  const current = lab.session.view ?? "lab";
  return html`<div class="page">
    <header>
      <h1>Capillary Lab</h1>
      ${navigation(lab, current)}
      <div class="actions">
        ${fileMenu(lab)}
        ${shell.manual ? html`<a class="button quiet" href=${shell.manual} target="_blank">Manual</a>` : nothing}
        <button class="quiet" @click=${() => shell.toggleTheme()}>
          ${lab.theme === "dark" ? "Light" : "Dark"}
        </button>
        <button class="quiet" aria-label="List the keys" @click=${() => shell.showKeys()}>?</button>
        <button @click=${() => goToStep(lab, 0)}>Tour</button>
        <button class="primary" @click=${() => shell.present()}>Present</button>
      </div>
    </header>
    <main tabindex="0" aria-label="The ${current} view">${viewOf(lab, current)}</main>
    ${sidebar(lab)}
    <footer>
      ${trustLine(lab)}
      <span class="engine">${LATER_STATE.loaded?.describeDetail(lab)}${engineText(lab)}</span>
      <button class="quiet equation" popovertarget="equation">${equationOf(lab.analysis.model)}</button>
      <div id="equation" popover @toggle=${() => loadDeferred(lab)}>
        ${LATER_VIEWS.loaded?.equationNote(lab.analysis.model)}
      </div>
      <span class="readout"></span>
    </footer>
  </div>`;
}
