import { html, nothing, type TemplateResult } from "lit";
import { FIELDS, type Field } from "../../formats/session.ts";
import { cached } from "../../kernels/cache.ts";
import { getField } from "../../kernels/model/edit.ts";
import { traps } from "../../kernels/model/model.ts";
import { isSoil } from "../../kernels/model/terms.ts";
import { lawFields } from "../examples.ts";
import type { Lab } from "../state/lab.ts";
import { toggle } from "../views/parts.ts";

/** What each switch turned off, for when it is turned on again. */
const turnedOff = cached<Lab, Map<string, unknown>>(() => new Map());

function switchButton(label: string, on: boolean, flip: () => void): TemplateResult {
  return html`<button class="switch" role="switch" aria-checked=${on} @click=${flip}>
    <i></i>${label}
  </button>`;
}

/** The value at `path` is kept while it is off. `usual` serves if it has never been on. */
function flipped<Value>(lab: Lab, path: string, on: boolean, off: Value, usual: Value): Value {
  const key = `${lab.draft.name} ${path}`;
  if (on) turnedOff(lab).set(key, getField(lab.draft, path));
  return on ? off : ((turnedOff(lab).get(key) as Value | undefined) ?? usual);
}

export function hysteresisSwitch(lab: Lab): TemplateResult {
  const { capillary } = lab.draft;
  const on = capillary.hysteresis !== "none";
  const path = "capillary.hysteresis";
  return switchButton("Hysteresis", on, () =>
    lab.edit(lawFields(capillary, flipped(lab, path, on, "none", "play")), path),
  );
}

export function relaxationSwitch(lab: Lab): TemplateResult | typeof nothing {
  const { physical, delta = 1 } = lab.draft;
  const on = lab.analysis.model.tau > 0;
  const path = physical ? "physical.relaxation" : "tau";
  if (physical && !on && !turnedOff(lab).has(`${lab.draft.name} ${path}`)) return nothing;
  return switchButton("Relaxation τ", on, () =>
    lab.edit({ [path]: flipped<unknown>(lab, path, on, undefined, 10 * delta) }, path),
  );
}

/** What the image of a plane shows. */
export function fieldChoice(lab: Lab): TemplateResult {
  const { model } = lab.analysis;
  const { field: shown = "S", streamlines } = lab.session;
  const soil = isSoil(model.scenario);
  const names: Record<Field, [string, string]> = {
    S: [soil ? "θ" : "S", "Saturation"],
    p: [soil ? "Suction" : "p", "Capillary pressure"],
    trapped: ["Trapped", "The saturation that is trapped"],
    state: ["State", "Which cells are frozen, wetting or draining"],
  };
  const fields = FIELDS.filter((field) => field !== "trapped" || field === shown || traps(model));
  return html`<div class="tools" role="group" aria-label="What the image shows">
    ${fields.map((field) => toggle(...names[field], field === shown, () => lab.set({ field })))}
    ${toggle("Streamlines", "Of the total flow", Boolean(streamlines), () => lab.set({ streamlines: streamlines ? undefined : true }))}
  </div>`;
}
