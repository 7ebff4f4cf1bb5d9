import { html, nothing, type TemplateResult } from "lit";
import type { StageControl } from "../../formats/session.ts";
import { LAW_NAMES, LAWS } from "../../kernels/physics/hysteresis/index.ts";
import { lawFields } from "../../kernels/simulation/variants/law.ts";
import type { Editor, Opener, Picker } from "../state/roles.ts";
import { numberField } from "./fields.ts";
import { leadingFlowControls } from "./flow.ts";
import { toggle } from "./inputs.ts";
import { amplitudeControl } from "./plane.ts";
import { deltaControl, tauControl } from "./regularisation.ts";
import { relaxationControl } from "./relaxation.ts";
import { initialControls } from "./states.ts";
import { fieldChoice, hysteresisSwitch, relaxationSwitch } from "./switches.ts";

type Maker = (lab: Editor & Opener & Picker) => TemplateResult | typeof nothing;

/** Buttons, because an open menu would take the clicker's keys. */
const lawButtons: Maker = (lab) => {
  const { capillary } = lab.scenario;
  return html`<div class="tools" role="group" aria-label="Hysteresis">
    ${LAW_NAMES.map((law) => toggle(LAWS[law].title, LAWS[law].help, law === capillary.hysteresis, () => lab.edit(lawFields(lab.scenario, law), "capillary.hysteresis")))}
  </div>`;
};

/** Moves the drainage curve away from the imbibition curve, from where the step has the latter. */
const curvesControl: Maker = (lab) => {
  const { imbibition, drainage } = lab.scenario.capillary;
  if (drainage?.type === "scaled")
    return numberField(lab, "capillary.drainage.ratio", "p_d/p_i", "", { range: [1, 3] });
  if (!drainage || !("a" in drainage) || !("a" in imbibition)) return nothing;
  return numberField(lab, "capillary.drainage.a", "p_d", "", {
    range: [1.1 * imbibition.a, 2 * imbibition.a],
  });
};

/** What a step can offer, with its name in the editor. One that the step's scenario has no use for is left out. */
export const ON_STAGE: Record<StageControl, [name: string, make: Maker]> = {
  states: ["States", initialControls],
  delta: ["δ", deltaControl],
  tau: ["τ", (lab) => (lab.scenario.physical ? relaxationControl(lab) : tauControl(lab))],
  curves: ["Curves", curvesControl],
  law: ["Law", lawButtons],
  hysteresis: ["Hysteresis switch", hysteresisSwitch],
  relaxation: ["τ switch", relaxationSwitch],
  flow: ["Flow", leadingFlowControls],
  amplitude: ["Waves", amplitudeControl],
  field: ["Image", (lab) => (lab.scenario.plane ? fieldChoice(lab) : nothing)],
};
