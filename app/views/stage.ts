import { html, nothing, type TemplateResult } from "lit";
import type { ChartName, TalkStep } from "../../formats/session.ts";
import { rocksOf } from "../../kernels/model/model.ts";
import { uprightColumn } from "../chart/upright.ts";
import { attempt } from "../export/download.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { chart } from "./parts.ts";
import { transport, warnings } from "./transport.ts";

export function goToStep(lab: Lab, step: number): void {
  if (step >= 0 && step < lab.talk.steps.length)
    attempt(lab, `show step ${step + 1}`, () => lab.open({ step }));
}

export function leaveStage(lab: Lab): void {
  if (document.fullscreenElement) void document.exitFullscreen();
  attempt(lab, "return to the scenario", () => lab.open({}, "still"));
}

/** On stage and in an embedding there is no button to press, so a chart starts the study that it shows. */
export function startStudiesFor({ studies, analysis: { model } }: Lab, charts: ChartName[]): void {
  if (charts.includes("delta") && !studies.delta.started) studies.startDelta(model);
  if (charts.includes("mesh") && !studies.mesh.started) studies.startMesh(model);
}

/** One step of a talk, filling the lab, in large type and thick lines. */
export function stage(lab: Lab, { title, caption, charts }: TalkStep): TemplateResult {
  const index = lab.session.step ?? 0;
  const count = lab.talk.steps.length;
  const magnification = 1.55 * lab.magnification;
  return html`<main class="stage" style="--magnification:${magnification}">
    <h1>${math(title)}</h1>
    ${warnings(
      lab,
      rocksOf(lab.analysis.model).flatMap(({ capillary }) => capillary.notes),
    )}
    <div class="stage-charts">
      ${charts.map((name) => chart(lab, name, { captioned: false, magnification }))}
      ${charts[0] === "profile" && (charts.length === 1 || lab.analysis.model.layers.length > 1) ? uprightColumn(lab) : nothing}
    </div>
    <p class="stage-caption" aria-live="polite">${math(caption)}</p>
    <div class="row">
      ${transport(lab)}
      <button aria-label="Previous step" ?disabled=${index === 0} @click=${() => goToStep(lab, index - 1)}>
        ←
      </button>
      <span class="count">${index + 1} / ${count}</span>
      <button
        aria-label="Next step"
        ?disabled=${index === count - 1}
        @click=${() => goToStep(lab, index + 1)}
      >
        →
      </button>
      <button @click=${() => leaveStage(lab)}>Leave</button>
    </div>
  </main>`;
}
