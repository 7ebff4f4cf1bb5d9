import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { defer, type Host, loadDeferred } from "../deferred.ts";
import { canonical } from "../edits/pins.ts";
import { bringsPins, example, EXAMPLE_GROUPS, EXAMPLES, exampleSession } from "../examples.ts";
import { math } from "../notation.ts";
import type { Editor, Opener, Picker, Timed } from "../state/roles.ts";
import { alike } from "../state/session.ts";
import { valueOf } from "./inputs.ts";
import { deltaControl, tauControl } from "./regularisation.ts";
import { capillaryControls } from "./rock.ts";
import { initialControls } from "./states.ts";

const LATER_CONTROLS = defer(() => import("./later.ts"));

function examplePicker(lab: Opener): TemplateResult {
  const { scenario } = lab;
  const current = [...EXAMPLES].find(
    ([, candidate]) => candidate.name === scenario.name && alike(canonical(candidate), canonical(scenario)),
  );
  const edited = [...EXAMPLES.values()].some(({ name }) => name === scenario.name);
  const choose = (event: Event): void => {
    const { pins, ...chosen } = exampleSession(valueOf(event));
    const comparing = bringsPins(lab.session.scenario);
    lab.open({
      ...chosen,
      overlay: undefined,
      pins: pins ?? (comparing ? undefined : lab.session.pins),
    });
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
    <p id="example-help" class="help">${math(scenario.description ?? "")}</p>
  </div>`;
}

export function sidebar(lab: Editor & Opener & Picker & Host & Timed): TemplateResult {
  const { flow, physical, plane } = lab.scenario;
  const later = flow || physical || plane ? LATER_CONTROLS.for(lab) : LATER_CONTROLS.loaded;
  const fold = (title: string, body: TemplateResult | undefined): TemplateResult =>
    html`<details @toggle=${() => loadDeferred(lab)}>
      <summary>${title}</summary>
      ${body}
    </details>`;
  return html`<aside aria-label="Scenario">
    ${examplePicker(lab)}
    <div class="group">
      ${later?.leadingFlowControls(lab)} ${later?.amplitudeControl(lab)} ${initialControls(lab)}
      ${physical ? later?.leadingPhysicalControls(lab) : [deltaControl(lab), tauControl(lab)]}
      ${later?.detailControl(lab)}
    </div>
    <div class="group">${capillaryControls(lab)}</div>
    ${plane ? fold("Width and lenses", later?.planeControls(lab)) : nothing}
    ${fold("Flux", later?.fluxControls(lab))} ${fold("Rain, flow and ends", later?.flowControls(lab))}
    ${fold("Layers and trapping", later?.layerControls(lab))}
    ${fold("Initial state", later?.startControls(lab))}
    ${fold("Physical units", later?.physicalControls(lab))}
    ${fold("Time, mesh and kernel", later?.columnControls(lab))}
    ${fold("Scenario as text", later?.jsonControl(lab))}
  </aside>`;
}
