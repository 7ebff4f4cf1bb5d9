import type { FileAnswers, Gathered } from "../../formats/results/gather.ts";
import type { Picture } from "../../kernels/analysis/verification/report.ts";
import { html, nothing, type TemplateResult } from "lit";
import type { Reading } from "../../formats/results/open.ts";
import type { Session } from "../../formats/session.ts";
import {
  distanceTable,
  orderFigure,
  pictureFigure,
  seriesTable,
  shockTable,
} from "../../formats/verification.ts";
import { cached } from "../../kernels/cache.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import type { Verified } from "../../presentation/verification.ts";
import { choiceInput, fileButton } from "../controls/inputs.ts";
import { readTable, renaming, unreadLines } from "../controls/readTable.ts";
import { math } from "../notation.ts";
import { tryTo } from "../state/actions.ts";
import type { Analysis } from "../state/analysis.ts";
import { checkingOf } from "../state/checking.ts";
import type { Lab } from "../state/lab.ts";
import { studiesOf } from "../state/studies.ts";
import { chart } from "./parts.ts";
import { table } from "./studyParts.ts";

const QUANTITIES = {
  "": "As the file says",
  S: "Effective saturation",
  Sw: "Wetting saturation",
  Sn: "The other phase's saturation",
  theta: "Water content",
};

/** Each file with what was read of it, or why it is left out. */
function reading(lab: Lab, results: NonNullable<Session["results"]>): TemplateResult {
  const checking = checkingOf(lab);
  const { files } = checking;
  const answers: Pick<Reading, "quantity" | "columns" | "average"> & FileAnswers = results.answers;
  const answer = (changes: typeof answers): void =>
    checking.change({ answers: { ...results.answers, ...changes } as typeof results.answers });
  const correction: Parameters<typeof readTable>[1] = ({ source, option }) =>
    option === "columns" ? renaming(answers.columns, source, (columns) => answer({ columns })) : undefined;
  /** A menu for one file, shown while it has a choice to make or to undo. */
  function menu(
    key: keyof FileAnswers,
    { path, name }: Gathered,
    offered: string[] = [],
  ): TemplateResult | typeof nothing {
    const { [path]: chosen, ...others } = answers[key] ?? {};
    const among = offered.length > 0 || !chosen ? offered : [chosen];
    if (among.length === 0) return nothing;
    return choiceInput({
      id: `check-${key}-${name}`,
      label: key === "sheets" ? "Sheet" : "Positions",
      help: "",
      // Names that are numbers would lose their order as keys.
      value: `:${chosen ?? ""}`,
      options: Object.fromEntries([
        [":", key === "sheets" ? "Choose…" : "As the run tells"],
        ...among.map((each) => [`:${each}`, each]),
      ]),
      onChange: (value) => answer({ [key]: value === ":" ? others : { ...others, [path]: value.slice(1) } }),
    });
  }
  const questions = (file: Gathered): TemplateResult =>
    html`${menu("sheets", file, file.asks?.field === "sheet" ? file.asks.choices : [])}
    ${menu("readings", file, file.asks?.field === "positions" ? file.asks.choices : file.result?.placements?.map(({ meaning }) => meaning))}
    ${file.asks?.field === "average" ? html`<button @click=${() => answer({ average: true })}>Average them</button>` : nothing}`;
  const strays = files.filter(({ problem }) => problem).length;
  return html`<details ?open=${Boolean(studiesOf(lab).check.error) || strays > 0 || files.length === 1}>
    <summary>
      What was read${strays > 0 ? `, and the ${strays > 1 ? `${strays} files` : "file"} left out` : ""}
    </summary>
    ${files.map(
      ({ path, name, read, notes, problem, headers }, n) =>
        html`<p class="caption">
            <strong>${name}</strong>
            <button
              class="quiet"
              aria-label="Remove ${name}"
              @click=${() => checking.change({ removed: [...results.removed, path] })}
            >
              Remove
            </button>
            ${notes.join(" ")}
          </p>
          ${problem ? html`<p class="error" role="alert">Left out. ${problem}</p>` : nothing}
          ${questions(files[n])} ${readTable([...read, ...unreadLines(headers)], correction)}`,
    )}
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

function findings(lab: Lab, { verification, picture }: Verified): TemplateResult {
  const { model } = lab.analysis;
  const { conclusion, reference, warnings, files } = verification;
  const finest = shockTable(model, {
    ...verification,
    files: files.filter(({ file }) => file === picture?.name),
  });
  const shocks = { header: finest.header.slice(1), rows: finest.rows.map((row) => row.slice(1)) };
  const profiles = (drawn: Picture): TemplateResult =>
    html`<div class="grid">
      <div class="stack">${chart(lab, () => pictureFigure(model, drawn))}</div>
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
  return html`<p class="judgement" role="status">
      <strong>${math(conclusion)}</strong>
      ${reference?.settled ? `The run's own error is under ${withUnit(reference.error, model.scales.units?.length, 2)}.` : nothing}
      ${math(warnings.join(" "))}
    </p>
    ${picture ? profiles(picture) : nothing}
    ${
      verification.series.length > 0
        ? html`<div class="scrolls">
            ${table(lab, { title: "Series in time", ...seriesTable(verification), digits: 3 })}
          </div>`
        : nothing
    }`;
}

/** The changes that a deck needs of a scenario, once the user has asked for one. */
const needs = cached<Analysis, { changes?: string[] }>(() => ({}));

async function askForDeck(lab: Lab): Promise<void> {
  const { deckColumn, saveDeck } = await import("../export/deck.ts");
  const { changes } = deckColumn(lab);
  if (changes.length === 0 || needs(lab.analysis).changes) return saveDeck(lab);
  needs(lab.analysis).changes = changes;
  lab.notify();
}

/** Another solver's results against the lab's run and the limit. */
export function checkCard(lab: Lab): TemplateResult {
  const checking = checkingOf(lab);
  checking.follow();
  const { results } = lab.session;
  const { check } = studiesOf(lab);
  const [checked] = check.rows;
  const { changes } = needs(lab.analysis);
  const load = (_: File, all: File[]): void => tryTo(lab, "read the results", () => checking.add(all));
  const save = (): void => tryTo(lab, "write the deck", () => askForDeck(lab));
  return html`<div class="card check ${results ? "wide" : ""}">
    <h2>Check a solver</h2>
    ${results ? nothing : html`<p class="caption">Drop its results for this scenario, from one mesh or several: CSV, a workbook, Tecplot, HYDRUS's outputs, restart files, or whole folders.</p>`}
    <div class="row">
      ${fileButton(results ? "Add results…" : "Load results…", load, "files")}
      ${fileButton("A folder…", load, "folder")}
      ${changes ? nothing : html`<button @click=${save}>Save a deck for OPM Flow</button>`}
      ${results && !check.started ? html`<button class="primary" @click=${() => checking.start()}>Check against this scenario</button>` : nothing}
      ${results ? html`<button class="quiet" @click=${() => lab.set({ results: undefined })}>Remove all</button>` : nothing}
      ${check.busy ? html`<progress aria-label="Checking" .value=${check.share}></progress>` : nothing}
    </div>
    ${
      changes
        ? html`<p class="caption" role="status">
              A deck needs ${math(changes.join("; "))}. Back undoes these changes.
            </p>
            <div class="row">
              <button class="primary" @click=${save}>Make the changes, and save the deck</button>
            </div>`
        : nothing
    }
    ${check.error ? html`<p class="error" role="alert">${check.error}</p>` : nothing}
    ${results && check.started ? reading(lab, results) : nothing}
    ${checked ? findings(lab, checked) : nothing}
  </div>`;
}
