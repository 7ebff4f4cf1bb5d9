import { html, nothing, type TemplateResult } from "lit";
import { FIELDS, type Field } from "../../formats/session.ts";
import { cached } from "../../kernels/cache.ts";
import { traps } from "../../kernels/model/model.ts";
import type { LawName } from "../../kernels/physics/hysteresis/index.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import { blocksOf, lawFields } from "../../kernels/simulation/variants/law.ts";
import { isSoil } from "../../presentation/terms.ts";
import type { Editor, Opener } from "../state/roles.ts";
import { toggle } from "./inputs.ts";

/** What each switch turned off, for when it is turned on again. */
const turnedOff = cached<Editor, Map<string, unknown>>(() => new Map());

function switchButton(label: string, on: boolean, flip: () => void): TemplateResult {
  return html`<button class="switch" role="switch" aria-checked=${on} @click=${flip}>
    <i></i>${label}
  </button>`;
}

/** The value at `path` is kept while it is off. `usual` serves if it has never been on. */
function flipped<Value>(lab: Editor, path: string, on: boolean, off: Value, usual: Value): Value {
  const key = `${lab.scenario.name} ${path}`;
  if (on) turnedOff(lab).set(key, getField(lab.scenario, path));
  return on ? off : ((turnedOff(lab).get(key) as Value | undefined) ?? usual);
}

export function hysteresisSwitch(lab: Editor): TemplateResult {
  const { scenario } = lab;
  const blocks = blocksOf(scenario, "capillary");
  const on = blocks.some((block) => getField(scenario, `${block}.hysteresis`) !== "none");
  const fieldsOf = (block: string): Record<string, unknown> =>
    lawFields(scenario, flipped<LawName>(lab, `${block}.hysteresis`, on, "none", "play"), [block]);
  return switchButton("Hysteresis", on, () =>
    lab.edit(Object.assign({}, ...blocks.map(fieldsOf)), "capillary.hysteresis"),
  );
}

export function relaxationSwitch(lab: Editor): TemplateResult | typeof nothing {
  const { physical, delta = 1 } = lab.scenario;
  const on = lab.analysis.model.tau > 0;
  const path = physical ? "physical.relaxation" : "tau";
  if (physical && !on && !turnedOff(lab).has(`${lab.scenario.name} ${path}`)) return nothing;
  return switchButton("Relaxation τ", on, () =>
    lab.edit({ [path]: flipped<unknown>(lab, path, on, undefined, 10 * delta) }, path),
  );
}

/** What the image of a plane shows. */
export function fieldChoice(lab: Editor & Opener): TemplateResult {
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
