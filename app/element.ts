import { html, LitElement, nothing, render, unsafeCSS, type PropertyValues, type TemplateResult } from "lit";
import uPlotCss from "uplot/dist/uPlot.min.css?inline";
import { PALETTES } from "../formats/figure/style.ts";
import { readLink } from "../formats/link.ts";
import { CHARTS, type ChartName, type Session } from "../formats/session.ts";
import { InputError, messageOf } from "../kernels/errors.ts";
import { clamp } from "../kernels/numbers.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { parseScenario } from "../kernels/scenario/validate.ts";
import type { Snapshot } from "../kernels/simulation/solution.ts";
import { breathe } from "../kernels/slices.ts";
import type { Backend } from "../kernels/solvers/solver.ts";
import { quote, suggest } from "../kernels/text.ts";
import { loadDeferred } from "./deferred.ts";
import { handleKey, type Shell } from "./keys.ts";
import { math } from "./notation.ts";
import { openFiles } from "./state/actions.ts";
import { followAddress, namedSession } from "./state/address.ts";
import { LATER_STATE } from "./state/deferred.ts";
import { finishedSnapshots } from "./state/finished.ts";
import { Lab } from "./state/lab.ts";
import { goToStep } from "./state/steps.ts";
import { readPreferences, savePreferences } from "./state/storage.ts";
import { LATER_VIEWS } from "./views/deferred.ts";
import { LOADING, page } from "./views/page.ts";
import { chart } from "./views/parts.ts";
import { readoutText, transport, warnings } from "./views/transport.ts";
import baseCss from "./styles/base.css?inline";
import chartCss from "./styles/chart.css?inline";
import controlsCss from "./styles/controls.css?inline";
import layoutCss from "./styles/layout.css?inline";

const TIMED_CHARTS: ChartName[] = [
  "profile",
  "pressure",
  "fan",
  "front",
  "layer",
  "layer-pressure",
  "trapped",
  "permeability",
  "balance",
  "sensors",
  "sensors-pressure",
  "plane",
  "wave",
  "orbit",
  "similarity",
];

/** `<capillary-lab>`. Its attributes and `run` are public: docs/sharing.md describes them. */
export class CapillaryLab extends LitElement {
  static override styles = [uPlotCss, baseCss, layoutCss, controlsCss, chartCss].map(unsafeCSS);
  static override properties = { example: {}, link: {}, backend: {}, chart: {}, theme: {} };

  declare example: string | null;
  declare link: string | null;
  declare backend: string | null;
  declare chart: string | null;
  declare theme: string | null;

  // Truly private, so that no page comes to depend on them.
  readonly #lab = new Lab(namedSession(null, null), () => this.requestUpdate());
  #drawn = this.#lab.scenario;
  #chosenTheme: string | undefined;
  #connection = new AbortController();

  readonly #shell: Shell = {
    present: () => {
      if (!this.#lab.step) goToStep(this.#lab, 0);
      // Where full screen is refused, the talk fills the element instead.
      this.requestFullscreen?.().catch(() => undefined);
    },
    toggleTheme: () => {
      const theme = (this.#chosenTheme = this.#lab.theme === "dark" ? "light" : "dark");
      const failure = this.#lab.ownsPage ? savePreferences({ theme }) : null;
      this.#lab.tell(this.#lab.notice ?? failure);
    },
    openNotes: () => LATER_VIEWS.loaded?.openNotes(this.#lab),
    showKeys: () =>
      void loadDeferred(this.#lab)
        .then(() => this.updateComplete)
        .then(() => this.renderRoot.querySelector("dialog")?.showModal()),
  };

  /**
   * Runs a scenario on the page, and resolves with one snapshot for each of its times. It rejects with
   * an `InputError`, with a `RunError`, or with an `AbortError` if a newer run replaces it.
   */
  async run(
    scenario: Scenario,
    options: { backend?: Backend | "auto" } = {},
  ): Promise<{ backend: Backend; snapshots: Snapshot[] }> {
    const { backend = this.#lab.session.backend } = namedSession(null, options.backend ?? null);
    // Attributes that have yet to take effect would otherwise replace this run.
    this.performUpdate();
    this.#lab.open({ scenario: parseScenario(scenario), backend }, "still");
    return finishedSnapshots(this.#lab);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const lab = this.#lab;
    const { signal } = (this.#connection = new AbortController());
    const ownsPage = this.hasAttribute("address");
    const keyTarget: HTMLElement = ownsPage ? document.documentElement : this;
    // On stage the clicker is heard before any control.
    for (const capture of [true, false])
      keyTarget.addEventListener(
        "keydown",
        (event) => this.chart || (capture === Boolean(lab.step) && handleKey(event, lab, this.#shell)),
        { signal, capture },
      );
    addEventListener("message", (event) => LATER_VIEWS.loaded?.answerNotes(lab, event, this.#shell), {
      signal,
    });
    this.addEventListener("dragover", (event) => event.preventDefault(), { signal });
    this.addEventListener("drop", (event) => this.#drop(event), { signal });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", lab.notify, { signal });
    const resizing = new ResizeObserver(lab.notify);
    resizing.observe(this);
    signal.addEventListener("abort", () => resizing.disconnect());
    lab.cursor.listeners.add(this.#showReading);
    if (ownsPage) this.#ownPage(signal);
    else if (this.hasUpdated) lab.restore(lab.session, "still");
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#connection.abort();
    this.#lab.close();
  }

  /** The analysis of a new scenario and its first drawing would together make a long task. */
  protected override async scheduleUpdate(): Promise<void> {
    if (this.#drawn !== this.#lab.scenario) await breathe();
    await super.scheduleUpdate();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const lab = this.#lab;
    const { adoptedStyleSheets: sheets } = this.renderRoot as ShadowRoot;
    if (LATER_VIEWS.loaded && !sheets.includes(LATER_VIEWS.loaded.STYLES))
      sheets.push(LATER_VIEWS.loaded.STYLES);
    const named = !this.hasUpdated || ["example", "link", "backend"].some((name) => changed.has(name));
    if (named && !this.hasAttribute("address")) this.#openAttributes();
    const wanted =
      this.#chosenTheme ??
      this.theme ??
      (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
    lab.theme = wanted === "dark" ? "dark" : "light";
    lab.magnification =
      Math.round(10 * clamp(Math.min(this.clientWidth / 1400, this.clientHeight / 780), 1, 2)) / 10;
    const view = lab.step || this.chart ? undefined : lab.session.view;
    void LATER_STATE.loaded?.startStudiesFor(
      lab,
      lab.analysis.model,
      this.chart ? [this.chart] : (lab.step?.charts ?? (view === "converge" ? ["delta", "mesh"] : [])),
    );
    LATER_STATE.loaded?.studiesOf(lab).timeWhile(view === "speed");
    // Once the first run has been seen, the rest is fetched, so that a talk does not hang on the network.
    if (lab.attempt?.status === "done") void loadDeferred(lab);
  }

  protected override render(): TemplateResult {
    const lab = this.#lab;
    const colours = Object.entries(PALETTES[lab.theme]).map(([name, colour]) => `--${name}:${colour};`);
    return html`<div
      class="root"
      data-theme=${lab.theme}
      style="${colours.join("")}--magnification:${lab.magnification}"
      tabindex="-1"
    >
      ${this.chart ? this.#oneChart(this.chart) : this.#whole()}
      ${
        lab.notice
          ? html`<div class="notice" role="alert">
              <p>${lab.notice}</p>
              <button @click=${() => lab.tell(null)}>Dismiss</button>
            </div>`
          : nothing
      }
      <dialog aria-labelledby="keys-title">${LATER_VIEWS.loaded?.keyList()}</dialog>
    </div>`;
  }

  protected override updated(): void {
    this.#drawn = this.#lab.scenario;
    // The button that opened the talk is gone, and a clicker's keys must still land in this lab.
    const root = this.renderRoot as ShadowRoot;
    if (this.#lab.step && document.activeElement === document.body)
      root.querySelector<HTMLElement>(".root")?.focus({ preventScroll: true });
  }

  #whole(): TemplateResult {
    const lab = this.#lab;
    if (lab.session.step !== undefined && !LATER_VIEWS.for(lab)) return LOADING;
    return (lab.step && LATER_VIEWS.loaded?.stage(lab, lab.step)) ?? page(lab, this.#shell);
  }

  #oneChart(name: string): TemplateResult {
    const known = CHARTS.find((candidate) => candidate === name);
    if (!known)
      return html`<p class="banner failure" role="alert">
        ${new InputError("chart", `${quote(name)} is unknown; ${suggest(name, CHARTS)}`).message}
      </p>`;
    const lab = this.#lab;
    return html`<div class="embedded">
      ${warnings(lab)}${chart(lab, known, { captioned: false })}${TIMED_CHARTS.includes(known) ? transport(lab) : nothing}
    </div>`;
  }

  #openAttributes(): void {
    const lab = this.#lab;
    try {
      const named = namedSession(this.example ?? null, this.backend ?? null);
      const linked: Partial<Session> = this.link ? readLink(this.link.replace(/^.*#/, "")) : {};
      lab.restore({ ...named, ...linked }, "play");
    } catch (error) {
      if (!lab.attempt) lab.restore(lab.session, "play");
      lab.tell(messageOf(error));
    }
  }

  /** As the page itself, the lab keeps its state in the address, and the theme and talk in the browser. */
  #ownPage(signal: AbortSignal): void {
    const lab = this.#lab;
    lab.ownsPage = true;
    // The single file holds its manual.
    this.#shell.manual = document.getElementById("manual-index") ? "?manual=index" : "manual/index.html";
    followAddress(lab, signal);
    try {
      this.#chosenTheme = readPreferences().theme;
    } catch {
      // The lab has said so.
    }
  }

  #drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    // A folder can be entered only through what is asked for now, during the event.
    const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
    const items = entries.some(({ isDirectory }) => isDirectory) ? entries : files;
    openFiles(this.#lab, files[0].name, items);
  }

  readonly #showReading = (): void => {
    const readout = this.renderRoot.querySelector<HTMLElement>(".readout");
    if (readout) render(math(readoutText(this.#lab)), readout);
  };
}
