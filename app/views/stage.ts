import { html, nothing, type TemplateResult } from "lit";
import type { TalkStep } from "../../formats/session.ts";
import { rocksOf } from "../../kernels/model/model.ts";
import { uprightColumn } from "../chart/upright.ts";
import { ON_STAGE } from "../controls/onStage.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { describeDetail, inFooter } from "../state/refiner.ts";
import { rehearse } from "../state/rehearsal.ts";
import { sketchOf } from "../state/sketch.ts";
import { goToStep, leaveStage } from "../state/steps.ts";
import { chart } from "./parts.ts";
import { transport, warnings } from "./transport.ts";

/** A control that has been used gives the keys back, so that the space bar and the letters work as well. */
function giveKeysBack({ target, type }: Event): void {
  if (!(target instanceof HTMLElement)) return;
  if (!target.matches("input[type=text], textarea")) {
    if (type === "pointerup") setTimeout(() => target.blur());
  } else if (type === "change") target.blur();
}

/** One step of a talk, filling the lab, in large type and thick lines. */
export function stage(lab: Lab, { title, caption, charts, controls = [] }: TalkStep): TemplateResult {
  rehearse(lab);
  const { model } = lab.analysis;
  const { talk, index = 0 } = lab.programme;
  const detail = describeDetail(lab);
  const count = talk.steps.length;
  sketchOf(lab).tool = null;
  const magnification = 1.55 * lab.magnification;
  return html`<main class="stage" style="--magnification:${magnification}">
    <h1>${math(title)}</h1>
    <div class="stage-charts">
      ${charts.map((name) => chart(lab, name, { captioned: false, magnification }))}
      ${charts[0] === "profile" && !model.plane && (charts.length === 1 || model.layers.length > 1) ? uprightColumn(lab) : nothing}
    </div>
    <p class="stage-caption" aria-live="polite">${math(caption)}</p>
    <div class="row stage-controls" @pointerup=${giveKeysBack} @change=${giveKeysBack}>
      ${controls.map((name) => ON_STAGE[name][1](lab))}
      ${warnings(lab, [...rocksOf(model).flatMap(({ capillary }) => capillary.notes), ...inFooter(lab)])}
    </div>
    <div class="row">
      ${transport(lab)} ${detail ? html`<span class="detail">${detail}</span>` : nothing}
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
