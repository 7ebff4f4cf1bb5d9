import { html, type TemplateResult } from "lit";
import { VIEWS, type View } from "../../formats/session.ts";
import { fileButton } from "../controls/inputs.ts";
import { sidebar } from "../controls/sidebar.ts";
import { attempt } from "../export/download.ts";
import { copyLink, saveProfiles, saveScenario, saveVideo } from "../export/save.ts";
import type { Shell } from "../keys.ts";
import type { Lab } from "../state/lab.ts";
import { compareView } from "./compareView.ts";
import { convergeView } from "./convergeView.ts";
import { dataView } from "./dataView.ts";
import { labView } from "./labView.ts";
import { paperView } from "./paperView.ts";
import { regimesView } from "./regimesView.ts";
import { shocksView } from "./shocksView.ts";
import { speedView } from "./speedView.ts";
import { goToStep } from "./stage.ts";
import { talkView } from "./talkView.ts";
import { engineText } from "./transport.ts";

const PAGES: Record<View, [title: string, view: (lab: Lab) => TemplateResult]> = {
  lab: ["Lab", labView],
  paper: ["Paper", paperView],
  shocks: ["Shocks", shocksView],
  regimes: ["Regimes", regimesView],
  compare: ["Compare", compareView],
  converge: ["Converge", convergeView],
  data: ["Data", dataView],
  speed: ["Speed", speedView],
  talk: ["Talk", talkView],
};

function fileMenu(lab: Lab): TemplateResult {
  const item = (label: string, what: string, action: (lab: Lab) => void | Promise<void>): TemplateResult =>
    html`<button
      popovertarget="file-menu"
      popovertargetaction="hide"
      @click=${() => attempt(lab, what, () => action(lab))}
    >
      ${label}
    </button>`;
  return html`<button class="quiet" popovertarget="file-menu">File</button>
    <div
      id="file-menu"
      popover
      @change=${(event: Event) => (event.currentTarget as HTMLElement).hidePopover()}
    >
      ${fileButton("Open a file…", (file) => attempt(lab, `open ${file.name}`, () => lab.files.open(file)))}
      ${item("Copy the link", "copy the link", copyLink)}
      ${item("Save the scenario", "save the scenario", saveScenario)}
      ${item("Save profiles as CSV", "save the profiles", saveProfiles)}
      ${item("Save the animation as video", "make the video", saveVideo)}
    </div>`;
}

/** The whole lab: the views, with the scenario's controls beside them. */
export function page(lab: Lab, shell: Shell): TemplateResult {
  const current = lab.session.view ?? "lab";
  return html`<div class="page">
    <header>
      <h1>Capillary Lab</h1>
      <nav aria-label="Views">
        ${VIEWS.map((view) => html`<button aria-current=${view === current ? "page" : "false"} @click=${() => lab.set({ view })}>${PAGES[view][0]}</button>`)}
      </nav>
      ${fileMenu(lab)}
      <button class="quiet" @click=${() => shell.toggleTheme()}>
        ${lab.theme === "dark" ? "Light" : "Dark"}
      </button>
      <button class="quiet" aria-label="List the keys" @click=${() => shell.showKeys()}>?</button>
      <button @click=${() => goToStep(lab, 0)}>Tour</button>
      <button class="primary" @click=${() => shell.present()}>Present</button>
    </header>
    <main tabindex="0" aria-label=${PAGES[current][0]}>${PAGES[current][1](lab)}</main>
    ${sidebar(lab)}
    <footer><span class="engine">${engineText(lab)}</span><span class="readout"></span></footer>
  </div>`;
}
