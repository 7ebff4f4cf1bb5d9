import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Data } from "../../formats/data/open.ts";
import { CURVES } from "../../kernels/physics/retention/index.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";
import { math } from "../notation.ts";
import { tryTo } from "../state/actions.ts";
import type { Answers, DataImport } from "../state/dataImport.ts";
import { type Importer, importsOf } from "../state/imports.ts";
import type { Refusal } from "../state/refusals.ts";
import { choiceInput, textInput, titlesOf } from "./inputs.ts";
import { readTable, renaming, unreadLines, type Correction } from "./readTable.ts";

// What the lab may need to ask about data that it is given.

const NUMERIC = ["ratio", "porosity", "drainage", "imbibition", "temperature", "bulkDensity"];
const CHOICES = { file: "File", sheet: "Sheet", sample: "Sample" };

/** Each has a line of help for the kinds of data that it applies to. */
const QUESTIONS: ({ key: keyof Answers; label: string } & Partial<Record<Data["kind"], string>>)[] = [
  {
    key: "unit",
    label: "Unit",
    tables: "Of the suction, if the file has none: cm, hPa, kPa…",
    deck: "METRIC, FIELD or LAB, if the file does not say.",
  },
  { key: "keyword", label: "Keyword", deck: "Such as SWOF or SGOF." },
  { key: "drainage", label: "Drainage", deck: "The number of the drainage table." },
  { key: "imbibition", label: "Imbibition", deck: "The number of the imbibition table." },
  {
    key: "ratio",
    label: "Ratio",
    tables: "p_d/p_i, if there is one curve.",
    deck: "p_d/p_i, if there is one table.",
    texture: "Wetting α over drying α.",
  },
  { key: "pressure", label: "Pressure", deck: "At which the fluids are taken, such as 200 bar." },
  {
    key: "entryPressure",
    label: "Entry pressure",
    deck: "Such as 0.1 bar, if the deck has no capillary pressure.",
  },
  {
    key: "permeability",
    label: "Permeability",
    tables: "Or a permeability, as in 500 mD.",
    deck: "Or give another unit, as in 2 D.",
    texture: "In place of the typical one. Or a permeability, as in 500 mD.",
  },
  { key: "porosity", label: "Porosity", tables: "If the file holds saturations.", deck: "A fraction." },
  { key: "temperature", label: "Temperature", deck: "For the fluids of a storage deck." },
  { key: "bulkDensity", label: "Bulk density", tables: "In g/cm³, for water contents by mass." },
];
/** The unit of a number that comes without one. It stands beside the field. */
function unitOf(key: keyof Answers, { data, result }: DataImport): string | undefined {
  if (key === "permeability") return data?.kind === "deck" ? "mD" : "cm/day";
  if (key === "pressure" || key === "entryPressure")
    return result?.scenario.physical?.pressure.replace(/^\S+ /, "") ?? "bar";
  return key === "temperature" ? "°C" : undefined;
}

/** Asked only once they matter. */
const RARE = ["temperature", "bulkDensity"];

function fitControls({ answers, result }: DataImport, answer: (changes: Answers) => void): TemplateResult {
  const fit = result?.retention?.fit;
  const toggle = (label: string, on: boolean, onChange: (on: boolean) => void): TemplateResult =>
    html`<label
      ><input type="checkbox" .checked=${live(on)} @change=${() => onChange(!on)} /> ${label}</label
    >`;
  return html`${choiceInput({
    id: "import-model",
    label: "Fit",
    help: "",
    value: answers.model ?? "vanGenuchten",
    options: titlesOf(CURVES),
    onChange: (model) => answer({ model }),
  })}
  ${
    (fit?.drainage && fit.imbibition) || answers.entrappedAir === true
      ? html`<div class="row switches">
          ${toggle("Entrapped air", answers.entrappedAir === true || fit?.imbibition?.thetaS !== undefined, (entrappedAir) => answer({ entrappedAir }))}
          ${toggle("Curves cannot cross", answers.crossing === false, (on) => answer({ crossing: !on }))}
        </div>`
      : nothing
  }`;
}

export function questions(lab: Importer, given: DataImport): TemplateResult {
  const { data, answers, problem, result } = given;
  const answer = (changes: Answers): void =>
    tryTo(lab, "read the file", () => importsOf(lab).answer(given, changes));
  const about = (problem?.field ?? "").replace("physical.", "").replace("conductivity", "permeability");
  const refusalOf = (key: string): Refusal | undefined =>
    problem && key === about ? { message: problem.message } : undefined;
  const asked = QUESTIONS.flatMap((question) =>
    data &&
    question[data.kind] &&
    (!RARE.includes(question.key) || question.key === about || question.key in answers || given.stores)
      ? [{ ...question, help: question[data.kind] ?? "" }]
      : [],
  );
  const placed = about in CHOICES ? given.choices[about] : asked.some(({ key }) => key === about);

  const choice = (key: keyof typeof CHOICES): TemplateResult | typeof nothing => {
    const among = given.choices[key] ?? [];
    if (among.length < 2) return nothing;
    const chosen = (key !== "file" && result?.retention?.choices[key].chosen) || answers[key];
    // Names that are numbers would lose their order as keys.
    const options = Object.fromEntries([
      ...(chosen ? [] : [["none", "Choose…"]]),
      ...among.map((name) => [`:${name}`, name]),
    ]);
    return choiceInput({
      id: `import-${key}`,
      label: CHOICES[key],
      help: "",
      refusal: refusalOf(key),
      value: chosen ? `:${chosen}` : "none",
      options,
      onChange: (value) => answer({ [key]: value.slice(1) }),
    });
  };
  function typed(key: keyof Answers, text: string): void {
    const unit = !NUMERIC.includes(key) && Number.isFinite(readNumber(text)) && unitOf(key, given);
    const words = unit ? `${text.trim()} ${unit}` : text.trim();
    const value = words === "" ? undefined : NUMERIC.includes(key) ? readNumber(text) : words;
    if (!Number.isNaN(value)) return answer({ [key]: value });
    given.problem = { field: key, message: `${key}: ${whyNotNumber(text)}` };
    lab.notify();
  }
  const entry = (key: keyof Answers): NonNullable<ReturnType<Correction>> => ({
    value: String(answers[key] ?? ""),
    onChange: (text) => typed(key, text),
  });
  function field({ key, label, help }: (typeof asked)[number]): TemplateResult {
    const { value, onChange } = entry(key);
    const usual = unitOf(key, given);
    const bare = usual && value.endsWith(` ${usual}`) ? value.slice(0, -usual.length - 1) : value;
    const unit = bare === "" || Number.isFinite(readNumber(bare)) ? usual : undefined;
    return textInput({
      id: `import-${key}`,
      label: usual === "cm/day" ? "Conductivity" : label,
      help,
      refusal: refusalOf(key),
      value: bare,
      unit,
      onChange,
    });
  }
  const correction: Correction = ({ source, option }) =>
    option === "columns"
      ? renaming(answers.columns, source, (columns) => answer({ columns }))
      : option
        ? entry(option as keyof Answers)
        : undefined;
  // A flag of the command means nothing here, where a switch does its work.
  const notes = result?.notes.map(
    (note) => html`<li>${math(note.replace(/ \(--[a-z-]+( \S+)?\)/, ""))}</li>`,
  );
  return html`<h2>${given.name}</h2>
    ${problem && !placed ? html`<p class="banner failure" role="alert">${problem.message}</p>` : nothing}
    ${
      problem?.without
        ? html`<div class="row">
            <button class="primary" @click=${() => answer({ without: problem.without })}>
              Go on without ${problem.without.includes(",") ? "them" : "it"}
            </button>
          </div>`
        : nothing
    }
    ${!data && !problem ? html`<p class="caption" role="status">Reading…</p>` : nothing}
    ${given.missing.length > 0 ? html`<p class="caption">Drop or choose the missing files to add them to the others.</p>` : nothing}
    ${choice("file")} ${choice("sheet")} ${choice("sample")}
    ${data?.kind === "tables" ? fitControls(given, answer) : nothing}
    ${readTable(result?.read ?? unreadLines(given.headers), correction)}
    <ul class="notes">
      ${notes}
    </ul>
    ${asked.map(field)}`;
}
