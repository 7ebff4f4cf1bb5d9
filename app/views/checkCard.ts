import { html, nothing, type TemplateResult } from "lit";
import { distanceTable, orderFigure, pictureFigure, shockTable } from "../../formats/verification.ts";
import { withUnit } from "../../kernels/model/scales.ts";
import type { Checked } from "../../workers/studyEndpoint.ts";
import { choiceInput, fileButton } from "../controls/inputs.ts";
import { readTable, renaming, unreadLines } from "../controls/readTable.ts";
import { attempt } from "../export/download.ts";
import { math } from "../notation.ts";
import type { Checking } from "../state/checking.ts";
import { filesOf } from "../state/files.ts";
import type { Lab } from "../state/lab.ts";
import { chart, table } from "./parts.ts";

const QUANTITIES = {
  "": "As the file says",
  S: "Effective saturation",
  Sw: "Wetting saturation",
  Sn: "The other phase's saturation",
  theta: "Water content",
};

function reading(lab: Lab, checking: Checking): TemplateResult {
  const { accounts, answers, headers } = checking;
  function answer(changes: Checking["answers"]): void {
    checking.answers = { ...answers, ...changes };
    filesOf(lab).check();
  }
  const correction: Parameters<typeof readTable>[1] = ({ source, option }) =>
    option === "columns" ? renaming(answers.columns, source, (columns) => answer({ columns })) : undefined;
  return html`<details ?open=${Boolean(lab.studies.check.error) || accounts.length === 1}>
    <summary>What was read</summary>
    ${accounts.map(
      ({ name, read, notes }) =>
        html`<p class="caption"><strong>${name}</strong> ${notes.join(" ")}</p>
          ${readTable(read, correction)}`,
    )}
    ${readTable(unreadLines(headers), correction)}
    ${choiceInput({
      id: "check-quantity",
      label: "Values",
      help: "",
      value: answers.quantity ?? "",
      options: QUANTITIES,
      onChange: (quantity) => answer({ quantity: quantity || undefined }),
    })}
  </details>`;
}

function findings(lab: Lab, { verification, picture }: Checked): TemplateResult {
  const { model } = lab.analysis;
  const { conclusion, reference, warnings, files } = verification;
  const finest = shockTable(model, {
    ...verification,
    files: files.filter(({ file }) => file === picture.name),
  });
  const shocks = { header: finest.header.slice(1), rows: finest.rows.map((row) => row.slice(1)) };
  return html`<p class="judgement" role="status">
      <strong>${math(conclusion)}</strong>
      ${reference?.settled ? `The run's own error is under ${withUnit(reference.error, model.scales.units?.length, 2)}.` : nothing}
      ${math(warnings.join(" "))}
    </p>
    <div class="grid">
      <div class="stack">${chart(lab, () => pictureFigure(model, picture))}</div>
      <div class="stack">
        ${files.length > 1 ? chart(lab, () => orderFigure(model, verification)) : nothing}
      </div>
      <div class="scrolls">
        ${table(lab, { title: "Distances", ...distanceTable(model, verification), digits: 3 })}
      </div>
      <div class="scrolls">
        ${shocks.rows.length > 0 ? table(lab, { title: "Its finest mesh's shocks", ...shocks, digits: 4 }) : nothing}
      </div>
    </div>`;
}

/** Another solver's results against the lab's run and the limit. */
export function checkCard(lab: Lab): TemplateResult {
  const { checking } = filesOf(lab);
  const { check } = lab.studies;
  const [checked] = check.rows;
  return html`<div class="card check ${checking ? "wide" : ""}">
    <h2>Check a solver</h2>
    ${checking ? nothing : html`<p class="caption">Drop its results for this scenario, from one mesh or several: CSV, a workbook, NOD_INF.OUT or UNRST.</p>`}
    <div class="row">
      ${fileButton(checking ? "Add results…" : "Load results…", (_, all) => attempt(lab, "read the results", () => filesOf(lab).openResults(all)), "files")}
      <button
        @click=${() => attempt(lab, "write the deck", async () => (await import("../export/deck.ts")).saveDeck(lab))}
      >
        Save a deck for OPM Flow
      </button>
      ${checking && !check.started ? html`<button class="primary" @click=${() => filesOf(lab).check()}>Check against this scenario</button>` : nothing}
      ${checking ? html`<button class="quiet" @click=${() => filesOf(lab).closeResults()}>Remove</button>` : nothing}
      ${check.busy ? html`<progress aria-label="Checking" .value=${check.share}></progress>` : nothing}
    </div>
    ${check.error ? html`<p class="error" role="alert">${check.error}</p>` : nothing}
    ${checking && check.started ? reading(lab, checking) : nothing}
    ${checked ? findings(lab, checked) : nothing}
  </div>`;
}
