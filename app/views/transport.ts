import { html, nothing, svg, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { depthAxis, timeLabel } from "../../formats/figure/profile.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { waterContentAt, waterContentOf } from "../../kernels/scenario/waterContent.ts";
import { showCount } from "../../kernels/text.ts";
import { isSoil } from "../../presentation/terms.ts";
import { positionAt } from "../../workers/timeline.ts";
import { valueOf } from "../controls/inputs.ts";
import { verdictOf } from "../figures/verdict.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { isMoving, seek, togglePlay } from "../state/playing.ts";

export function verdict(lab: Lab): TemplateResult {
  const { stake, headline, shares, areas, aside, origin } = verdictOf(lab, lab.frame);
  const inAreas = lab.session.areas;
  const distances = inAreas ? areas : shares;
  return html`<div class="finding">
    ${stake ? html`<p class="stake">${stake}</p>` : nothing}
    <p class="verdict">
      <strong role="status" class=${stake ? "" : "stake"}>${math(headline)}</strong>
      ${
        distances
          ? html`<span
              class="distances"
              role="button"
              tabindex="0"
              title=${inAreas ? "The area between the two profiles. Click for shares." : `${areas} Click for these numbers.`}
              @click=${() => lab.set({ areas: inAreas ? undefined : true })}
              @keydown=${(event: KeyboardEvent) => ["Enter", " "].includes(event.key) && (event.target as HTMLElement).click()}
              >${distances}</span
            >`
          : nothing
      }
      ${lab.previewing ? html`<span class="badge">preview</span>` : nothing}
      ${aside ? html`<span class="observed">${math(aside)}</span>` : nothing}
      ${origin ? html`<span class="observed provenance">${math(origin)}</span>` : nothing}
    </p>
  </div>`;
}

/** One sentence, with any more a click away. */
export function banner(text: string, action: TemplateResult | typeof nothing = nothing): TemplateResult {
  const [first, ...rest] = text.split(/(?<=[.?]) (?=[A-Z])/);
  const said =
    rest.length > 0
      ? html`<details>
          <summary>${math(first)}</summary>
          ${math(rest.join(" "))}
        </details>`
      : html`<span>${math(first)}</span>`;
  return html`<div class="banner" role="status">${said} ${action}</div>`;
}

/** `unsaid` are notes that an audience need not see. */
export function warnings(lab: Lab, unsaid: string[] = []): TemplateResult {
  const { attempt, analysis } = lab;
  const offer = html`<button @click=${() => lab.edit({ "column.mesh": "adaptive" }, "column.mesh")}>
    Use the adaptive mesh
  </button>`;
  return html`<div class="warnings">
    ${attempt?.error ? html`<p class="banner failure" role="alert">${attempt.error}</p>` : nothing}
    ${[...analysis.warnings, ...(attempt?.warnings ?? []), attempt?.trust?.doubt ?? ""]
      .filter((warning) => warning && !unsaid.includes(warning))
      .map((warning) => banner(warning, warning.includes('"adaptive"') ? offer : nothing))}
  </div>`;
}

/** Play, pause and the time scrubber. The track's darker part is what has been computed. */
export function transport(lab: Lab): TemplateResult {
  const { attempt } = lab;
  const moving = isMoving(lab);
  const { model } = lab.analysis;
  const busy = attempt?.status === "running" || attempt?.status === "paused";
  const icon = moving ? svg`<path d="M3 2h3.5v12H3zM9.5 2H13v12H9.5z" />` : svg`<path d="M4 2l10 6-10 6z" />`;
  const cancel = (): void => {
    lab.runner.cancel();
    seek(lab, lab.playback.position);
  };
  return html`<div class="transport" data-status=${attempt?.status ?? "running"}>
    <button class="play" aria-label=${moving ? "Pause" : "Play"} @click=${() => togglePlay(lab)}>
      <svg viewBox="0 0 16 16" aria-hidden="true">${icon}</svg>
    </button>
    <input
      type="range"
      class="scrubber"
      min="0"
      max="1"
      step="0.005"
      aria-label="Time"
      aria-valuetext=${timeLabel(model, lab.t)}
      style="--computed:${100 * positionAt(model, attempt?.t ?? 0)}%"
      .value=${live(String(lab.playback.position))}
      @input=${(event: Event) => seek(lab, Number(valueOf(event)))}
    />
    <span class="time">${math(timeLabel(model, lab.t))}</span>
    <button class="quiet cancel" ?disabled=${!busy} @click=${cancel}>Cancel</button>
  </div>`;
}

/** How far the run can be trusted. A click refines it. */
export function trustLine(lab: Lab): TemplateResult | typeof nothing {
  const { status, trust } = lab.attempt ?? {};
  if (status !== "done") return nothing;
  const finer = trust?.finer;
  return html`<button
    class="quiet trust"
    title=${finer ? "Run it twice as fine" : nothing}
    ?disabled=${!finer}
    @click=${() => finer && lab.edit(finer, Object.keys(finer)[0])}
  >
    ${trust?.line ?? "Checking the run…"}
  </button>`;
}

/** Which kernel ran, and why. */
export function engineText({ attempt, frame, session, chooser, analysis: { model, plan } }: Lab): string {
  if (!attempt?.engine || !plan) return "";
  const { backend, detail } = attempt.engine;
  const chosen =
    plan.mesh === "uniform" && (session.backend ?? "auto") === "auto" && chooser.whyCpu(model, plan);
  const reason = detail || chosen;
  const why = backend === "gpu" ? ` (${detail})` : reason ? `, because ${reason}` : "";
  const cells =
    plan.mesh === "uniform"
      ? `${showCount(plan.cells)}${model.plane ? ` × ${showCount(plan.columns)}` : ""} cells`
      : `Adaptive mesh: ${showCount((frame ?? attempt.latest)?.cells ?? 0)} cells`;
  return `${cells} on the ${backend.toUpperCase()}${why}.`;
}

export function readoutText({ cursor: { reading }, analysis }: Lab): string {
  const { scenario, scales } = analysis.model;
  const { x, y, S, p } = reading;
  const theta = x === undefined ? waterContentOf(scenario) : waterContentAt(scenario, x);
  const soil = isSoil(scenario);
  const entries: [string, number | undefined, string?][] = [
    soil
      ? ["depth", x === undefined ? x : x + (depthAxis(analysis).shown?.offset ?? 0), scales.units?.length]
      : ["x", x, scales.units?.length],
    ["y", y, scales.units?.length],
    theta && S !== undefined ? ["θ", theta.offset + theta.scale * S] : ["S", S],
    [soil ? "suction" : "p", p, scales.units?.pressure],
  ];
  return entries
    .flatMap(([name, value, unit]) => (value === undefined ? [] : `${name} = ${withUnit(value, unit, 4)}`))
    .join(", ");
}
