import { html, nothing, type TemplateResult } from "lit";
import { agrees, SURVEY_RUNS, surveyScenario, worstOf } from "../../kernels/analysis/studies/survey.ts";
import { THAW_RATIOS, whyNoThaw } from "../../kernels/analysis/studies/thawing.ts";
import { show, showCount } from "../../kernels/text.ts";
import { whyNoMap } from "../../kernels/theory/regimes.ts";
import { survey } from "../../workers/survey.ts";
import { saveTable } from "../export/save.ts";
import { REGIME_STYLES } from "../figures/mapFigure.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { studiesOf } from "../state/studies.ts";
import { chart, loadStates } from "./parts.ts";
import { starter } from "./studyParts.ts";
import { verdict } from "./transport.ts";

function surveySummary(lab: Lab): TemplateResult | typeof nothing {
  const { rows, busy, remark } = studiesOf(lab).survey;
  const worst = worstOf(rows);
  if (!worst) return nothing;
  const agreeing = rows.filter(agrees).length;
  const outcome = worst.simulated
    ? `simulated ${REGIME_STYLES[worst.simulated].name}, with a mean error in S of ${show(worst.meanError ?? NaN, 2)}`
    : "the run failed";
  const save = (): void =>
    saveTable(
      lab,
      "survey",
      ["S_T", "S_B", "predicted", "simulated", "mean_error"],
      rows
        .toSorted((a, b) => a.index - b.index)
        .map((row) => [row.top, row.bottom, row.predicted, row.simulated, row.meanError]),
    );
  return html`<p class="judgement" role=${busy ? nothing : "status"}>
      <strong
        >${showCount(agreeing)} of ${showCount(rows.length)} runs
        agree${remark && `, on the ${remark.toUpperCase()}`}.</strong
      >
      ${math(`The worst is S_T = ${show(worst.top)}, S_B = ${show(worst.bottom)}: predicted ${REGIME_STYLES[worst.predicted].name}, ${outcome}.`)}
    </p>
    <div class="row">
      <button @click=${() => loadStates(lab, worst.top, worst.bottom)}>Load the worst case</button>
      <button @click=${save}>Save as CSV</button>
    </div>`;
}

function thawCard(lab: Lab): TemplateResult {
  const studies = studiesOf(lab);
  return html`<div class="card">
    <h2>Relaxation thaws it</h2>
    <p class="caption">
      The map is for a small τ/δ. At a larger one a half stays frozen only near the line where both do. Runs
      find the edge of that band.
    </p>
    ${starter(studies.thaw, `Measure at τ/δ = ${THAW_RATIOS.join(", ")}`, () => studies.startThaw(lab.analysis.model))}
  </div>`;
}

export function regimesView(lab: Lab): TemplateResult {
  const { analysis, session } = lab;
  const studies = studiesOf(lab);
  const start = (): void =>
    studies.startSurvey(analysis.model, (listener, signal) =>
      survey(surveyScenario(analysis.model.scenario), session.backend ?? "auto", listener, signal),
    );
  return html`${verdict(lab)}
    <div class="grid map-view">
      <div class="card map">${chart(lab, "map")}</div>
      <div class="stack">
        <div class="card">
          <h2>Test the whole square</h2>
          <p class="caption">
            Each small run is named by what it does and drawn over the prediction. The runs are short, so near
            a boundary some have not yet settled.
          </p>
          ${whyNoMap(analysis.model) ? nothing : starter(studies.survey, `Simulate ${showCount(SURVEY_RUNS)} runs`, start)}
          ${surveySummary(lab)}
        </div>
        ${whyNoThaw(analysis.model) ? nothing : thawCard(lab)}
        <div class="card">${chart(lab, "profile", { captioned: false })}</div>
      </div>
    </div>`;
}
