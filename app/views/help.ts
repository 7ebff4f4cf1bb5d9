import { html, type TemplateResult } from "lit";
import { carries, isTilted } from "../../kernels/model/flow.ts";
import type { Model } from "../../kernels/model/model.ts";
import { BINDINGS } from "../keys.ts";
import { math } from "../notation.ts";
import { equationOf } from "./equation.ts";

/** What the terms of the equation, and the verdict's distances, mean. */
export function equationNote(model: Model): TemplateResult {
  const { flow } = model;
  const terms = [
    carries(flow) && "u is the total flux, and f the wetting phase's share of it.",
    isTilted(flow) && "g is the cosine of the tilt.",
    flow.richards && "This is Richards' equation, so h is the conductivity.",
    model.plane &&
      "On a plane the total flux is solved for too, and each phase follows Darcy's law in both directions.",
  ].filter(Boolean);
  const law = model.rock.law.name === "none" ? "p = p_c(S) − τ S_t" : "τ S_t = (p_i − p)⁺ − (p − p_d)⁺";
  const between =
    model.rock.law.name === "none"
      ? ""
      : ` That is the play-type law; other laws cross between p_i and p_d on sloped curves.`;
  return html`<h2>What the lab solves</h2>
    <p class="formula">${equationOf(model)}</p>
    <p>
      ${math("S is the saturation of the wetting phase, x points down, h is the flux that gravity drives, and δ weighs capillarity against gravity.")}
      ${math(terms.join(" "))}
    </p>
    <p class="formula">${math(law)}</p>
    <p>${math(`p is the capillary pressure, and τ its relaxation.${between}`)}</p>
    <h2>What a distance is</h2>
    <p>
      ${math("It is the area between two profiles, ∫ |S − other| dx: the height of fluid that is out of place. The verdict gives it as a share of the area between the run and its start. Click that for the areas themselves.")}
    </p> `;
}

export function keyList(): TemplateResult {
  return html`
    <h2 id="keys-title">Keys</h2>
    <dl>
      ${BINDINGS.map(
        ({ shown, does }) =>
          html`<dt>${shown.split(" ").map((key) => html`<kbd>${key}</kbd>`)}</dt>
            <dd>${does}</dd>`,
      )}
      <dt><kbd>Alt ←</kbd><kbd>Alt →</kbd></dt>
      <dd>Undo and redo: the browser's back and forward</dd>
    </dl>
    <form method="dialog"><button class="primary">Close</button></form>
  `;
}
