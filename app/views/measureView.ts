import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { correlationTable, lawTable, misfitTable, parameterTable } from "../../formats/calibration.ts";
import { chartsOf, readingsFigure, residualsFigure } from "../../formats/figure/readings.ts";
import type { Table } from "../../formats/series.ts";
import { pooledMisfit, rootMeanSquare } from "../../kernels/analysis/measurements/series.ts";
import { show, showCount } from "../../kernels/text.ts";
import { choiceInput, fileButton, textInput } from "../controls/inputs.ts";
import { readTable, renaming, unreadLines } from "../controls/readTable.ts";
import { math } from "../notation.ts";
import { tryTo } from "../state/actions.ts";
import { addReadings } from "../state/files.ts";
import type { Lab } from "../state/lab.ts";
import { type LogAnswers, measuringOf, type Read } from "../state/measuring.ts";
import { chart } from "./parts.ts";
import { table } from "./studyParts.ts";

function account(lab: Lab, { files }: Read): TemplateResult {
  const answers: LogAnswers = lab.session.measured?.answers ?? {};
  const answer = (changes: LogAnswers): void =>
    measuringOf(lab).change({ answers: { ...answers, ...changes } as Record<string, string> });
  const dated =
    answers.start !== undefined ||
    files.some(({ read }) => read.some(({ meaning }) => meaning.startsWith("date")));
  return html`<details ?open=${files.some(({ problem }) => problem)}>
    <summary>What was read</summary>
    ${files.map(
      ({ name, read, notes, problem, headers = [], sheets }) =>
        html`<p class="caption"><strong>${name}</strong> ${notes.join(" ")}</p>
          ${problem ? html`<p class="error" role="alert">Left out. ${problem}</p>` : nothing}
          ${
            sheets
              ? choiceInput({
                  id: "readings-sheet",
                  label: "Sheet",
                  help: "",
                  value: ":",
                  options: Object.fromEntries([
                    [":", "Choose…"],
                    ...sheets.map((sheet) => [`:${sheet}`, sheet]),
                  ]),
                  onChange: (value) => answer({ sheet: value.slice(1) }),
                })
              : nothing
          }
          ${readTable([...read, ...unreadLines(headers)], ({ source }) => renaming(answers.columns, source, (columns) => answer({ columns })))}`,
    )}
    ${
      dated
        ? textInput({
            id: "readings-start",
            label: "Start",
            help: "When the run starts, written as the file's dates are.",
            value: answers.start ?? "",
            onChange: (text) => answer({ start: text.trim() || undefined }),
          })
        : nothing
    }
  </details>`;
}

function readingsCard(lab: Lab, readings: Read | undefined): TemplateResult {
  const load = (_: File, all: File[]): void => tryTo(lab, "read the file", () => addReadings(lab, all));
  return html`<div class="card readings">
    <h2>Your measurements</h2>
    ${
      readings
        ? nothing
        : html`<p class="caption">
            Drop a logger's file here: water contents, saturations or heads at probes, the water that has
            passed an end, or profiles. It may be long, as in time, depth, theta, or have a column for each
            probe. A HYDRUS project brings the data of its FIT.IN.
          </p>`
    }
    <div class="row">
      ${fileButton(readings ? "Add readings…" : "Load readings…", load, "files")}
      ${lab.session.measured && !readings?.project ? html`<button class="quiet" @click=${() => lab.set({ measured: undefined })}>Remove all</button>` : nothing}
    </div>
    ${readings ? account(lab, readings) : nothing}
  </div>`;
}

const tableOf = (lab: Lab, title: string, own: Table): TemplateResult | typeof nothing =>
  own.rows.length > 0
    ? html`<div class="scrolls">${table(lab, { title, ...own, digits: 4 })}</div>`
    : nothing;

function fitCard(lab: Lab): TemplateResult {
  const measuring = measuringOf(lab);
  const { fitting, choices, progress } = measuring;
  const { offered, free } = choices;
  const calibration = measuring.result?.calibration;
  const toggle = (field: string): void =>
    measuring.change({ free: free.includes(field) ? free.filter((own) => own !== field) : [...free, field] });
  const labelled = calibration && {
    ...calibration,
    parameters: calibration.parameters.map((own) => ({
      ...own,
      field: new Map(offered).get(own.field) ?? own.field,
    })),
  };
  return html`<div class="card fit">
    <h2>Fit</h2>
    <div class="row switches" role="group" aria-label="Free parameters">
      ${offered.map(
        ([field, label]) =>
          html`<label
            ><input
              type="checkbox"
              ?disabled=${fitting.busy}
              .checked=${live(free.includes(field))}
              @change=${() => toggle(field)}
            />
            ${math(label)}</label
          >`,
      )}
    </div>
    <div class="row">
      ${
        fitting.busy
          ? html`<button @click=${() => fitting.cancel()}>Stop, and keep the best</button>
              <progress aria-label="Fitting" .value=${fitting.share}></progress>
              <span class="caption">${showCount(progress.runs)} runs</span>`
          : html`<button class="primary" ?disabled=${free.length === 0} @click=${() => measuring.fit(false)}>
                Fit
              </button>
              <button @click=${() => measuring.fit(true)}>Fit each law, and rank them</button>`
      }
    </div>
    ${fitting.error ? html`<p class="error" role="alert">${fitting.error}</p>` : nothing}
    ${
      labelled
        ? html`<p class="judgement" role="status">
              <strong>Fitted in ${showCount(labelled.runs)} runs.</strong> ${labelled.warnings.join(" ")} Back
              returns to the start.
            </p>
            ${tableOf(lab, "Laws", lawTable(labelled))}
            ${tableOf(lab, "Parameters", parameterTable(labelled))}
            ${tableOf(lab, "Correlations", correlationTable(labelled))}`
        : nothing
    }
  </div>`;
}

export function measureView(lab: Lab): TemplateResult {
  const { model } = lab.analysis;
  const { readings, outcome, result, fitting, progress } = measuringOf(lab);
  const series = readings?.series ?? [];
  const curves = fitting.busy
    ? progress.best?.curves
    : (result?.fit.curves ?? (outcome && "values" in outcome ? outcome.values : undefined));
  const misfits = (curves ? series : []).map(({ name, values }, n) => ({
    name,
    count: values.length,
    rmse: rootMeanSquare(values.map((value, k) => value - (curves?.[n][k] ?? NaN))),
    error: result?.fit.series[n].error ?? null,
  }));
  const charts = chartsOf(
    series.map((own, n) => ({
      series: own,
      curve: curves?.[n],
      band: fitting.busy ? undefined : result?.fit.bands[n],
    })),
  );
  const headline =
    charts.length === 1 && misfits.length > 0
      ? `The run misses the ${showCount(series.flatMap(({ t }) => t).length)} readings by ${show(pooledMisfit(misfits), 2)} in the root mean square.`
      : "Does the model match the laboratory?";
  return html`<p class="verdict finding"><strong role="status" class="stake">${headline}</strong></p>
    ${outcome && "error" in outcome ? html`<p class="banner failure" role="alert">${outcome.error}</p>` : nothing}
    <div class="grid">
      <div class="stack">
        ${charts.map(
          (own) =>
            html`<div class="card">
              ${chart(lab, () => readingsFigure(model, own), { captioned: false })}
              <div class="residuals">
                ${chart(lab, () => residualsFigure(model, own), { captioned: false })}
              </div>
            </div>`,
        )}
        ${charts.length === 0 ? html`<div class="card">${chart(lab, "sensors", { captioned: false })}</div>` : nothing}
      </div>
      <div class="stack">
        ${series.length > 0 ? fitCard(lab) : nothing} ${readingsCard(lab, readings)}
        ${misfits.length > 0 ? html`<div class="card">${tableOf(lab, "Misfits", misfitTable({ series: misfits }))}</div>` : nothing}
      </div>
    </div>`;
}
