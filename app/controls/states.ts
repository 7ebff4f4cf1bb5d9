import { html, nothing, type TemplateResult } from "lit";
import { clamp, round } from "../../kernels/numbers.ts";
import { waterContentAt, type WaterContent } from "../../kernels/scenario/waterContent.ts";
import { fluidsOf } from "../../presentation/terms.ts";
import { startsUniform } from "../figures/shared.ts";
import type { Editor } from "../state/roles.ts";
import { controlOf, decadesAround, linear, numberField, textField } from "./fields.ts";
import { numberInput } from "./inputs.ts";
import { checkWithin, POSITIVE } from "./reasons.ts";

/** More steps than this are edited as text. */
export const MOST_SLIDERS = 5;
/** The width in a formula's smooth step. */
const WIDTH = /(?<=tanh\(\s*x\s*\/\s*)[\d.]+(e[+-]?\d+)?(?=\s*\))/i;

/** S for a water content. A slider rounds to three digits, so an end of the range counts in that form too. */
function saturationOf(value: number, { offset, scale }: WaterContent): number {
  const S = round((value - offset) / scale, 9);
  return [offset, offset + scale].some((end) => round(end, 3) === value || round(end, 5) === value)
    ? clamp(S, 0, 1)
    : S;
}

function widthControl(lab: Editor, formula: string): TemplateResult | typeof nothing {
  const { reach } = lab.analysis;
  const width = Number(WIDTH.exec(formula)?.[0]);
  if (!(width > 0)) return nothing;
  return numberInput({
    ...controlOf(lab, "width", "w", "Width of the step. Within a few δ it acts as a jump."),
    value: width,
    range: [reach / 2000, reach / 2],
    scale: "log",
    onChange(value = width) {
      checkWithin("width", value, POSITIVE);
      lab.change({ "initial.profile.S": formula.replace(WIDTH, String(value)) }, "width");
    },
  });
}

export function initialControls(lab: Editor): TemplateResult {
  const { profile } = lab.scenario.initial;
  if (profile?.type === "formula")
    return html`${textField(lab, "initial.profile.S", "S", `The start, as a function of x${lab.scenario.plane ? " and y" : ""}.`, 2)}${widthControl(lab, profile.S)}`;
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
  const state = (half: "top" | "bottom", index: string, where: string, both = false): TemplateResult => {
    const theta = waterContentAt(lab.scenario, half === "top" ? -1e-9 : 0);
    const { offset, scale } = theta ?? { offset: 0, scale: 1 };
    const [label, what] = theta ? ["θ", "Water content"] : ["S", `Share of ${fluidsOf(model)[0]}`];
    return numberField(lab, `initial.${half}`, `${label}_${index}`, `${what} ${where}.`, {
      range: [offset, offset + scale],
      terms: theta && { ...linear(scale, offset), stored: (value) => saturationOf(value, theta) },
      fields: both ? (S) => ({ "initial.top": S, "initial.bottom": S }) : undefined,
    });
  };
  if (startsUniform(model)) return state("top", "0", "at the start, at every depth", true);
  return html`${state("top", "T", "in the top half")} ${state("bottom", "B", "in the bottom half")}`;
}
