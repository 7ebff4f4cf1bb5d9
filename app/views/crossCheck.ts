import { html, nothing, type TemplateResult } from "lit";
import { fineRun } from "../../kernels/analysis/studies/crossCheck.ts";
import { cached } from "../../kernels/cache.ts";
import { round } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show, showCount } from "../../kernels/text.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Lab } from "../state/lab.ts";
import { studiesOf } from "../state/studies.ts";
import { starter } from "./studyParts.ts";

const fineRunOf = cached(({ model, plan }: Analysis) =>
  plan?.mesh === "adaptive" ? fineRun(model, plan) : null,
);

/** Offers to check an adaptive run against a fine uniform one, and says first what that costs. */
export function crossCheckCard(lab: Lab): TemplateResult | typeof nothing {
  const fine = fineRunOf(lab.analysis);
  if (!fine) return nothing;
  const { model } = lab.analysis;
  const { scenario, cells, steps } = fine;
  const { crossCheck } = studiesOf(lab);
  const { throughput } = lab.chooser.column;
  const time =
    throughput && scenario
      ? `, at most about ${show((steps * (throughput.gpuPerStep + cells * throughput.gpuPerCell)) / 1000 + 0.2, 1)} s on this GPU`
      : "";
  const [result] = crossCheck.rows;
  return html`<div class="card">
    <h2>A second scheme</h2>
    <p class="caption">
      A uniform mesh that resolves these fronts takes ${showCount(round(cells, 3))} cells and about
      ${showCount(round(steps, 2))} steps${time}.
      ${scenario ? "" : "That is not affordable: raise δ to check."}
    </p>
    ${scenario ? starter(crossCheck, "Check on the GPU", () => studiesOf(lab).startCrossCheck(model, scenario)) : nothing}
    ${
      result
        ? html`<p class="judgement" role="status">
            <strong
              >The two runs are ${withUnit(result.distance, model.scales.units?.length, 2)} apart at the last
              time.</strong
            >
            ${result.fallback && `The CPU took the uniform run, because ${result.fallback}.`}
          </p>`
        : nothing
    }
  </div>`;
}
