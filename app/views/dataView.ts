import { html, nothing, type TemplateResult } from "lit";
import type { ImportOptions } from "../../formats/data/options.ts";
import { describeScales } from "../../kernels/model/scales.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";
import { choiceInput, fileButton, textInput } from "../controls/inputs.ts";
import { attempt } from "../export/download.ts";
import { fitFigure } from "../figures/studyFigures.ts";
import { math } from "../notation.ts";
import type { DataImport } from "../state/files.ts";
import type { Lab } from "../state/lab.ts";
import { chart } from "./parts.ts";
import { verdict, warnings } from "./transport.ts";

const NUMERIC = ["ratio", "porosity", "drainage", "imbibition"];

const QUESTIONS: { key: keyof ImportOptions; label: string; table?: string; deck?: string }[] = [
  {
    key: "unit",
    label: "Unit",
    table: "Of the suction, if the file has none: cm, hPa, kPa…",
    deck: "METRIC, FIELD or LAB, if the file does not say.",
  },
  { key: "keyword", label: "Keyword", deck: "SWOF, SGOF, SWFN or SGFN." },
  { key: "drainage", label: "Drainage", deck: "The number of the drainage table." },
  { key: "imbibition", label: "Imbibition", deck: "The number of the imbibition table." },
  {
    key: "ratio",
    label: "Ratio",
    table: "p_d/p_i, if there is one curve.",
    deck: "p_d/p_i, if there is one table.",
  },
  {
    key: "entryPressure",
    label: "Entry pressure",
    deck: "Such as 0.1 bar, if the deck has no capillary pressure.",
  },
  {
    key: "permeability",
    label: "Permeability",
    table: "Or conductivity: 500 mD, 2440 cm/day.",
    deck: "Such as 500 mD.",
  },
  { key: "porosity", label: "Porosity", table: "If the file holds saturations.", deck: "A fraction." },
];

/** The option that a problem is about, if any. */
const optionOf = (field = ""): string =>
  field.replace("physical.", "").replace("conductivity", "permeability");

function questions(lab: Lab, data: DataImport): TemplateResult {
  const answer = (changes: ImportOptions): void =>
    attempt(lab, "read the file", () =>
      lab.files.import(data.text, data.name, { ...data.options, ...changes }),
    );
  const asked = QUESTIONS.filter((question) => question[data.deck ? "deck" : "table"]);
  const placed = asked.some(({ key }) => key === optionOf(data.problem?.field));
  const field = ({ key, label, ...help }: (typeof QUESTIONS)[number]): TemplateResult =>
    textInput({
      id: `import-${key}`,
      label,
      help: help[data.deck ? "deck" : "table"] ?? "",
      error: key === optionOf(data.problem?.field) ? data.problem?.message : undefined,
      value: String(data.options[key] ?? ""),
      onChange(text) {
        const value = text.trim() === "" ? undefined : NUMERIC.includes(key) ? readNumber(text) : text.trim();
        if (!Number.isNaN(value)) return answer({ [key]: value });
        data.problem = { field: key, message: `${key}: ${whyNotNumber(text)}` };
        lab.notify();
      },
    });
  return html`<h2>${data.name}</h2>
    ${data.problem && !placed ? html`<p class="banner failure" role="alert">${data.problem.message}</p>` : nothing}
    <ul class="notes">
      ${data.result?.notes.map((note) => html`<li>${math(note)}</li>`)}
    </ul>
    ${
      data.deck
        ? nothing
        : choiceInput({
            id: "import-model",
            label: "Fit",
            help: "",
            value: data.options.model ?? "vanGenuchten",
            options: { vanGenuchten: "van Genuchten", brooksCorey: "Brooks–Corey" },
            onChange: (model) => answer({ model }),
          })
    }
    ${asked.map(field)}`;
}

export function dataView(lab: Lab): TemplateResult {
  const { data } = lab.files;
  const retention = data?.result?.retention;
  const { scales } = lab.analysis.model;
  const paste = (event: Event): void => {
    const box = event.target as HTMLTextAreaElement;
    // After a paste event, the box holds the new text only once the event has passed.
    setTimeout(
      () =>
        box.value.trim() &&
        attempt(lab, "read the pasted cells", () => lab.files.openText(box.value, "pasted cells")),
    );
  };
  return html`${verdict(lab)} ${warnings(lab)}
    <div class="grid">
      <div class="stack">
        <div class="card">
          <h2>Your own rock and fluids</h2>
          <p class="caption">
            Drop a retention table (CSV or TSV), an Eclipse or OPM deck or an include file anywhere on the
            page. Files stay on this computer.
          </p>
          <textarea
            rows="3"
            spellcheck="false"
            aria-label="Paste cells"
            placeholder=${"Or paste cells here:\nbranch, head (cm), theta\ndrying, 10, 0.353"}
            @paste=${paste}
            @change=${paste}
          ></textarea>
          <div class="row">
            ${fileButton("Choose a file…", (file) => attempt(lab, `open ${file.name}`, () => lab.files.open(file)))}
          </div>
        </div>
        ${data ? html`<div class="card import">${questions(lab, data)}</div>` : nothing}
      </div>
      <div class="stack">
        <div class="card">${chart(lab, retention ? () => fitFigure(retention) : "region")}</div>
        <div class="card">
          ${chart(lab, "profile", { captioned: false })}
          ${scales.units ? html`<p class="caption">${math(describeScales(scales))}</p>` : nothing}
        </div>
      </div>
    </div>`;
}
