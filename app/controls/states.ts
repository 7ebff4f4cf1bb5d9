import { html, nothing, type TemplateResult } from "lit";
import { startsUniform } from "../figures/shared.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, decadesAround, numberField, textField } from "./fields.ts";
import { numberInput } from "./inputs.ts";

/** More steps than this are edited as text. */
export const MOST_SLIDERS = 5;
/** The width in a formula's smooth step. */
const WIDTH = /(?<=tanh\(\s*x\s*\/\s*)[\d.]+(e[+-]?\d+)?(?=\s*\))/i;

function widthControl(lab: Lab, formula: string): TemplateResult | typeof nothing {
  const { reach } = lab.analysis;
  const width = Number(WIDTH.exec(formula)?.[0]);
  if (!(width > 0)) return nothing;
  return numberInput({
    ...controlOf(lab, "width", "w", "Width of the step. Within a few δ it acts as a jump."),
    value: width,
    range: [reach / 2000, reach / 2],
    scale: "log",
    onChange: (value = width) =>
      value > 0
        ? lab.edit({ "initial.profile.S": formula.replace(WIDTH, String(value)) }, "width")
        : lab.refuse("width", `width: must be above 0, not ${value}`),
    onUnreadable: (message) => lab.refuse("width", message),
  });
}

export function initialControls(lab: Lab): TemplateResult {
  const { profile } = lab.draft.initial;
  if (profile?.type === "formula")
    return html`${textField(lab, "initial.profile.S", "S", "The initial profile, as a function of x.", 2)}${widthControl(lab, profile.S)}`;
  if (profile?.type === "steps" && profile.S.length <= MOST_SLIDERS)
    return html`${profile.S.map((_, n) => numberField(lab, `initial.profile.S.${n}`, `S_${n + 1}`, n === 0 ? "At the top." : `From x = ${profile.x[n - 1]} down.`, { range: [0, 1] }))}`;
  const { reach, model } = lab.analysis;
  if (profile?.type === "hydrostatic")
    return numberField(lab, "initial.profile.waterTable", "x_w", "The x of the water table at the start.", {
      range: [-reach, 3 * reach],
    });
  if (profile?.type === "pressure" && profile.p.every((p) => p === profile.p[0]))
    return numberField(lab, "initial.profile.p.0", "p_0", "The suction at the start, at every depth.", {
      range: decadesAround(profile.p[0]),
      scale: "log",
      fields: (p) => ({ "initial.profile.p": profile.p.map(() => p) }),
    });
  if (profile)
    return html`<p class="help">
      The initial profile
      ${profile.type === "steps" ? `has ${profile.x.length} jumps` : `is a table of ${profile.x.length} rows`}.
    </p>`;
  if (startsUniform(model))
    return numberField(lab, "initial.top", "S_0", "The saturation at the start, at every depth.", {
      range: [0, 1],
      fields: (S) => ({ "initial.top": S, "initial.bottom": S }),
    });
  const fluid = model.scales.gravity > 0 ? "heavy" : "light";
  return html`${numberField(lab, "initial.top", "S_T", `Share of ${fluid} fluid in the top half.`, { range: [0, 1] })}
  ${numberField(lab, "initial.bottom", "S_B", `Share of ${fluid} fluid in the bottom half.`, { range: [0, 1] })}`;
}
