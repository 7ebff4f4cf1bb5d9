import { html, nothing, type TemplateResult } from "lit";
import { TEXTURE_NAMES } from "../../formats/data/textures.ts";
import { describeScales } from "../../presentation/terms.ts";
import { choiceInput, fileButton } from "../controls/inputs.ts";
import { questions } from "../controls/questions.ts";
import { fitFigure } from "../figures/fitFigure.ts";
import { math } from "../notation.ts";
import { tryTo } from "../state/actions.ts";
import { openDropped, openText } from "../state/files.ts";
import { importsOf } from "../state/imports.ts";
import type { Lab } from "../state/lab.ts";
import { chart } from "./parts.ts";
import { verdict, warnings } from "./transport.ts";

function textures(lab: Lab): TemplateResult {
  return choiceInput({
    id: "texture",
    label: "No data?",
    help: "",
    value: lab.session.data?.texture ?? "",
    options: Object.fromEntries([["", "Take a typical soil…"], ...TEXTURE_NAMES.map((name) => [name, name])]),
    onChange: (name) => name && tryTo(lab, `open ${name}`, () => importsOf(lab).openTexture(name)),
  });
}

export function dataView(lab: Lab): TemplateResult {
  const data = importsOf(lab).current;
  const retention = data?.result?.retention;
  const { scales } = lab.analysis.model;
  const paste = (event: Event): void => {
    const box = event.target as HTMLTextAreaElement;
    // After a paste event, the box holds the new text only once the event has passed.
    setTimeout(
      () =>
        box.value.trim() &&
        tryTo(lab, "read the pasted cells", () => openText(lab, box.value, "pasted cells")),
    );
  };
  const open = (file: File, all: File[]): void =>
    tryTo(lab, `open ${file.name}`, () => openDropped(lab, all));
  return html`${verdict(lab)} ${warnings(lab)}
    <div class="grid">
      <div class="stack">
        <div class="card">
          <h2>Your own rock and fluids</h2>
          <p class="caption">
            Drop a retention table (CSV, TSV or .xlsx) anywhere on the page, or a HYDRUS-1D project or an
            Eclipse or OPM deck, as a folder or a zip. Files stay on this computer.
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
            ${fileButton("Choose files…", open, "files")} ${fileButton("Choose a folder…", open, "folder")}
          </div>
          ${textures(lab)}
        </div>
        ${data ? html`<div class="card import">${questions(lab, data)}</div>` : nothing}
      </div>
      <div class="stack">
        <div class="card">
          ${chart(lab, retention ? () => fitFigure(retention) : lab.analysis.model.flow.ends === "driven" ? "balance" : "region")}
        </div>
        <div class="card">
          ${chart(lab, "profile", { captioned: false })}
          ${scales.units ? html`<p class="caption">${math(describeScales(scales))}</p>` : nothing}
        </div>
      </div>
    </div>`;
}
