import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { writeJson } from "../../formats/writeJson.ts";
import { cached } from "../../kernels/cache.ts";
import { InputError, messageOf } from "../../kernels/errors.ts";
import { withFields } from "../../kernels/model/edit.ts";
import { parseScenario } from "../../kernels/model/validate.ts";
import { round } from "../../kernels/numbers.ts";
import { deltaFields, onFitMesh } from "../../kernels/studies/delta.ts";
import { LATER } from "../deferred.ts";
import { bringsPins, example, EXAMPLE_GROUPS, EXAMPLES, exampleSession } from "../examples.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, numberField } from "./fields.ts";
import { numberInput, textInput, valueOf } from "./inputs.ts";
import { capillaryControls, fluxControls } from "./rock.ts";
import { initialControls } from "./states.ts";

const jsonOf = cached(writeJson as (value: object) => string);
const canonical = cached((scenario: object) => JSON.stringify(parseScenario(scenario)));

function examplePicker(lab: Lab): TemplateResult {
  const { scenario } = lab.analysis.model;
  const current = [...EXAMPLES].find(
    ([, candidate]) => candidate.name === scenario.name && canonical(candidate) === canonical(scenario),
  );
  const edited = [...EXAMPLES.values()].some(({ name }) => name === scenario.name);
  const choose = (event: Event): void => {
    const { scenario: chosen, pins } = exampleSession(valueOf(event));
    const comparing = bringsPins(lab.session.scenario);
    lab.open({ scenario: chosen, pins: pins ?? (comparing ? undefined : lab.session.pins) });
  };
  return html`<div class="control example">
    <label class="unseen" for="example">Example</label>
    <select id="example" aria-describedby="example-help" @change=${choose}>
      <option disabled ?hidden=${Boolean(current)} .selected=${live(!current)}>
        ${scenario.name ?? "Your scenario"}${edited ? " (edited)" : ""}
      </option>
      ${EXAMPLE_GROUPS.map(
        ([group, names]) =>
          html`<optgroup label=${group}>
            ${names.map((name) => html`<option value=${name} .selected=${live(name === current?.[0])}>${example(name).name}</option>`)}
          </optgroup>`,
      )}
    </select>
    <p id="example-help" class="help">
      ${math(current || !edited ? (scenario.description ?? "") : "Your changes are kept in the address.")}
    </p>
  </div>`;
}

/** Equal cells serve while they resolve the fronts. Below that, finer ones would be slow, and the adaptive mesh takes over. */
function setDelta(lab: Lab, delta: number): void {
  try {
    const fields = deltaFields(lab.analysis.model, delta);
    const edited = withFields(lab.analysis.model.scenario, fields);
    const fit = delta > 0 ? onFitMesh(edited, (_, { peclet }) => peclet <= 1, lab.session.backend) : edited;
    lab.edit({ ...fields, ...(fit !== edited && { "column.mesh": "adaptive" }) }, "delta");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    lab.refuse("delta", error.message);
  }
}

function regularisationControls(lab: Lab): TemplateResult {
  const { physical, delta = lab.analysis.model.scales.delta } = lab.draft;
  return html`${numberInput({
    ...controlOf(
      lab,
      "delta",
      "δ",
      physical
        ? "Capillarity against gravity. It scales p_ref."
        : "Capillarity against gravity. τ/δ stays fixed.",
    ),
    value: physical ? round(delta, 4) : delta,
    range: [1e-6, 1],
    scale: "log",
    onChange: (value = delta) => setDelta(lab, value),
    onUnreadable: (message) => lab.refuse("delta", message),
  })}
  ${physical ? nothing : numberField(lab, "tau", "τ", "Relaxation. Large values make fronts overshoot.", { range: [0, 32 * Math.abs(delta)], scale: "root", automatic: 0 })}`;
}

function jsonControl(lab: Lab): TemplateResult {
  return textInput({
    ...controlOf(lab, "json", "JSON", "Applied when you leave the box."),
    rows: 16,
    value: jsonOf(lab.analysis.model.scenario),
    onChange: (text) =>
      void import("../../formats/readJson.ts")
        .then(({ readJson }) => lab.open({ scenario: parseScenario(readJson(text, "scenario")) }, "still"))
        .catch((error: unknown) => lab.refuse("json", messageOf(error))),
  });
}

export function sidebar(lab: Lab): TemplateResult {
  const later = lab.draft.flow ? LATER.for(lab) : LATER.loaded;
  const fold = (title: string, body: TemplateResult | undefined): TemplateResult =>
    html`<details @toggle=${() => LATER.for(lab)}>
      <summary>${title}</summary>
      ${body}
    </details>`;
  return html`<aside aria-label="Scenario">
    ${examplePicker(lab)}
    <div class="group">
      ${later?.leadingFlowControls(lab)} ${initialControls(lab)} ${regularisationControls(lab)}
    </div>
    <div class="group">${capillaryControls(lab)}</div>
    ${fold("Flux", fluxControls(lab))} ${fold("Flow and ends", later?.flowControls(lab))}
    ${fold("Layers and trapping", later?.layerControls(lab))}
    ${fold("Initial state", later?.startControls(lab))}
    ${fold("Physical units", later?.physicalControls(lab))}
    ${fold("Time, mesh and kernel", later?.columnControls(lab))} ${fold("Scenario as text", jsonControl(lab))}
  </aside>`;
}
