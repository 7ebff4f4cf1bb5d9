import { html, nothing, type TemplateResult } from "lit";
import { rocksBeside } from "../../kernels/model/model.ts";
import { round } from "../../kernels/numbers.ts";
import { attempt } from "../export/download.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, numberField, textField } from "./fields.ts";
import { choiceInput, fileButton, numberInput } from "./inputs.ts";

/** More steps than this are edited as text. */
const MOST_SLIDERS = 5;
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
  if (profile)
    return html`<p class="help">
      The initial profile
      ${profile.type === "steps" ? `has ${profile.x.length} jumps` : `is a table of ${profile.x.length} rows`}.
    </p>`;
  const fluid = lab.analysis.model.scales.gravity > 0 ? "heavy" : "light";
  return html`${numberField(lab, "initial.top", "S_T", `Share of ${fluid} fluid in the top half.`, { range: [0, 1] })}
  ${numberField(lab, "initial.bottom", "S_B", `Share of ${fluid} fluid in the bottom half.`, { range: [0, 1] })}`;
}

export function startControls(lab: Lab): TemplateResult {
  const { initial, scales } = lab.analysis.model;
  const { step } = initial;
  const { profile } = lab.draft.initial;
  const pressure = (half: "top" | "bottom", label: string, help: string): TemplateResult | typeof nothing => {
    const { capillary } = rocksBeside(lab.analysis.model)[half];
    const [low, high] = [capillary.imbibition, capillary.drainage].map(
      (curve) => curve(step?.[half].S ?? NaN) / scales.pressure,
    );
    if (!(Number.isFinite(high) && low < high)) return nothing;
    return numberField(lab, `initial.${half}Pressure`, label, help, {
      range: [low, high],
      automatic: (half === "top") === scales.gravity > 0 ? high : low,
      // The slider rounds to three digits, which may fall just outside the curves.
      fields: (p) => ({
        [`initial.${half}Pressure`]:
          p !== undefined && [low, high].some((end) => round(end, 3) === p)
            ? round(Math.min(Math.max(p, low), high), 6)
            : p,
      }),
    });
  };
  const { reach } = lab.analysis;
  const jumps = profile?.type === "steps" && profile.S.length <= MOST_SLIDERS ? profile.x : [];
  const shapes = {
    step: { top: 0.8, bottom: 0.1 },
    steps: {
      profile: { type: "steps", x: [round(-reach / 2, 1), round(-reach / 4, 1)], S: [0.1, 0.8, 0.1] },
    },
    formula: { profile: { type: "formula", S: `0.1 + 0.7*exp(-(x/${round(reach / 8, 1)})^2)` } },
  };
  return html`
    ${choiceInput({
      ...controlOf(lab, "initial", "Shape", "Only at a jump can hysteresis hold a shock."),
      value: profile?.type ?? "step",
      options: {
        step: "Step at x = 0",
        steps: "Several steps",
        formula: "Formula",
        ...(profile?.type === "table" && { table: "Table" }),
      },
      onChange: (shape) => shape !== "table" && lab.edit({ initial: shapes[shape] }, "initial"),
    })}
    ${jumps.map((_, n) => numberField(lab, `initial.profile.x.${n}`, `x_${n + 1}`, `Where S_${n + 1} ends.`, { range: [-0.99 * reach, 0.99 * reach] }))}
    ${pressure("top", "p_T", "Initial pressure above; p_d if empty.")}
    ${pressure("bottom", "p_B", "Initial pressure below; p_i if empty.")}
    ${fileButton("Start from a table of x and S…", (file) => attempt(lab, "read the profile", () => lab.files.openProfile(file, "initial")))}
  `;
}
