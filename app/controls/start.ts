import { html, nothing, type TemplateResult } from "lit";
import { rocksBeside } from "../../kernels/model/model.ts";
import { round } from "../../kernels/numbers.ts";
import { openProfile, tryTo } from "../state/actions.ts";
import type { Editor, Opener } from "../state/roles.ts";
import { controlOf, numberField } from "./fields.ts";
import { choiceInput, fileButton } from "./inputs.ts";
import { MOST_SLIDERS } from "./states.ts";

export function startControls(lab: Editor & Opener): TemplateResult {
  const { initial, scales } = lab.analysis.model;
  const { step } = initial;
  const { profile } = lab.scenario.initial;
  const pressure = (half: "top" | "bottom", label: string, help: string): TemplateResult | typeof nothing => {
    const { capillary } = rocksBeside(lab.analysis.model)[half];
    const [low, high] = [capillary.imbibition, capillary.drainage].map(
      (curve) => curve(step?.[half].S ?? NaN) / scales.pressure,
    );
    if (lab.scenario.initial.curve || !(Number.isFinite(high) && low < high)) return nothing;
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
    hydrostatic: { profile: { type: "hydrostatic", waterTable: round(reach / 2, 2) } },
  };
  return html`
    ${choiceInput({
      ...controlOf(lab, "initial", "Shape", "Only at a jump can hysteresis hold a shock."),
      value: profile?.type ?? "step",
      options: {
        step: "Step at x = 0",
        steps: "Several steps",
        formula: "Formula",
        hydrostatic: "At rest over a water table",
        ...(profile?.type === "table" && { table: "Table" }),
        ...(profile?.type === "pressure" && { pressure: "Table of pressures" }),
      },
      onChange: (shape) =>
        shape !== "table" && shape !== "pressure" && lab.edit({ initial: shapes[shape] }, "initial"),
    })}
    ${jumps.map((_, n) => numberField(lab, `initial.profile.x.${n}`, `x_${n + 1}`, `Where S_${n + 1} ends.`, { range: [-0.99 * reach, 0.99 * reach] }))}
    ${choiceInput({
      ...controlOf(
        lab,
        "initial.curve",
        "Starts on",
        "By default, the half that loses wetting fluid drains.",
      ),
      value: lab.scenario.initial.curve ?? "auto",
      options: { auto: "Automatic", drainage: "The drainage curve", imbibition: "The imbibition curve" },
      onChange: (curve) =>
        lab.edit(
          {
            "initial.curve": curve === "auto" ? undefined : curve,
            "initial.topPressure": undefined,
            "initial.bottomPressure": undefined,
          },
          "initial.curve",
        ),
    })}
    ${pressure("top", "p_T", "Initial pressure above; p_d if empty.")}
    ${pressure("bottom", "p_B", "Initial pressure below; p_i if empty.")}
    ${fileButton("Start from a table of x and S…", (file) => tryTo(lab, "read the profile", () => openProfile(lab, file, "initial")))}
  `;
}
