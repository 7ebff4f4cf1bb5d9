import { html, nothing, svg, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { timeLabel } from "../../formats/figure/profile.ts";
import { withUnit } from "../../kernels/model/scales.ts";
import { waterContentAt, waterContentOf } from "../../kernels/model/waterContent.ts";
import { showCount } from "../../kernels/text.ts";
import { positionAt } from "../../workers/timeline.ts";
import { valueOf } from "../controls/inputs.ts";
import { verdictOf } from "../figures/profileFigures.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";

export function verdict(lab: Lab): TemplateResult {
  const [theory, distances, observed] = verdictOf(lab, lab.frame);
  return html`<p class="verdict">
    <strong role="status">${math(theory)}</strong>
    <span title="The area between the two profiles">${distances}</span>
    ${observed ? html`<span class="observed">${math(observed)}</span>` : nothing}
    ${lab.previewing ? html`<span class="badge">preview</span>` : nothing}
  </p>`;
}

/** `unsaid` are notes that an audience need not see. */
export function warnings(lab: Lab, unsaid: string[] = []): TemplateResult {
  const { attempt, analysis } = lab;
  const offer = html`<button @click=${() => lab.edit({ "column.mesh": "adaptive" }, "column.mesh")}>
    Use the adaptive mesh
  </button>`;
  return html`<div class="warnings">
    ${attempt?.error ? html`<p class="banner failure" role="alert">${attempt.error}</p>` : nothing}
    ${[...analysis.warnings, ...(attempt?.warnings ?? [])]
      .filter((warning) => !unsaid.includes(warning))
      .map(
        (warning) =>
          html`<p class="banner" role="status">
            ${math(warning)} ${warning.includes('"adaptive"') ? offer : nothing}
          </p>`,
      )}
  </div>`;
}

/** Play, pause and the time scrubber. The track's darker part is what has been computed. */
export function transport(lab: Lab): TemplateResult {
  const { attempt, moving } = lab;
  const { model } = lab.analysis;
  const busy = attempt?.status === "running" || attempt?.status === "paused";
  const icon = moving ? svg`<path d="M3 2h3.5v12H3zM9.5 2H13v12H9.5z" />` : svg`<path d="M4 2l10 6-10 6z" />`;
  const cancel = (): void => {
    lab.runner.cancel();
    lab.seek(lab.playback.position);
  };
  return html`<div class="transport" data-status=${attempt?.status ?? "running"}>
    <button class="play" aria-label=${moving ? "Pause" : "Play"} @click=${() => lab.togglePlay()}>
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
      @input=${(event: Event) => lab.seek(Number(valueOf(event)))}
    />
    <span class="time">${math(timeLabel(model, lab.t))}</span>
    <button class="quiet cancel" ?disabled=${!busy} @click=${cancel}>Cancel</button>
  </div>`;
}

/** Which kernel ran, and why. */
export function engineText({ attempt, frame, session, runner, analysis: { model, plan } }: Lab): string {
  if (!attempt?.engine || !plan) return "";
  const { backend, detail } = attempt.engine;
  const chosen =
    plan.mesh === "uniform" && (session.backend ?? "auto") === "auto" && runner.chooser.whyCpu(model, plan);
  const reason = detail || chosen;
  const why = backend === "gpu" ? ` (${detail})` : reason ? `, because ${reason}` : "";
  const cells =
    plan.mesh === "uniform"
      ? `${showCount(plan.cells)} cells`
      : `Adaptive mesh: ${showCount((frame ?? attempt.latest)?.cells ?? 0)} cells`;
  return `${cells} on the ${backend.toUpperCase()}${why}.`;
}

export function readoutText({ cursor: { reading }, analysis }: Lab): string {
  const { units } = analysis.model.scales;
  const { scenario } = analysis.model;
  const theta = reading.x === undefined ? waterContentOf(scenario) : waterContentAt(scenario, reading.x);
  const values = {
    ...reading,
    θ: theta && reading.S !== undefined ? theta.offset + theta.scale * reading.S : undefined,
  };
  const entries = { x: units?.length, θ: undefined, S: undefined, p: units?.pressure };
  return Object.entries(entries)
    .flatMap(([name, unit]) => {
      const value = values[name as keyof typeof entries];
      return value === undefined ? [] : `${name} = ${withUnit(value, unit, 4)}`;
    })
    .join(", ");
}
