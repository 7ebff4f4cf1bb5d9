import { html, nothing, type TemplateResult } from "lit";
import { round } from "../../kernels/numbers.ts";
import type { FluxSpec } from "../../kernels/scenario/schema.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, numberField, textField } from "./fields.ts";
import { choiceInput } from "./inputs.ts";
import { rockOf, shapeField } from "./rock.ts";

export function trappingControl(lab: Lab, owner?: string): TemplateResult {
  const { at, flux } = rockOf(lab, owner);
  if (flux.type === "formula") return html`<p class="help">A flux that is a formula cannot trap.</p>`;
  if (flux.type === "table" && flux.knImbibition)
    return html`<p class="help">The table's imbibition curve sets the trapping.</p>`;
  return numberField(
    lab,
    `${at}flux.trapping`,
    "N_t",
    "The most non-wetting saturation that can be trapped.",
    { range: [0, 0.8], automatic: 0 },
  );
}

export function fluxControls(lab: Lab, owner?: string): TemplateResult {
  const { at, flux } = rockOf(lab, owner);
  const { physical } = lab.scenario;
  const trapping = flux.type === "formula" ? undefined : flux.trapping;
  const richards = lab.scenario.flow?.richards;
  const M = physical || richards ? undefined : round(lab.analysis.model.scales.M, 6);
  const fresh: Partial<Record<FluxSpec["type"], FluxSpec>> = {
    corey: { type: "corey", M, nw: 2, nn: 2, trapping },
    mualem: { type: "mualem", M, m: 0.8, trapping },
    formula: { type: "formula", h: richards ? "S^3" : "S^2*(1-S)^2/(S^2+(1-S)^2)" },
  };
  const names = { corey: "Corey", mualem: "van Genuchten–Mualem", formula: "Formula" };
  return html`
    ${choiceInput<FluxSpec["type"]>({
      ...controlOf(lab, `${at}flux`, "Type", "The relative permeabilities, which give h."),
      value: flux.type,
      options: flux.type === "table" ? { table: `Table of ${flux.S.length} rows`, ...names } : names,
      onChange: (type) => lab.edit({ [`${at}flux`]: fresh[type] }, `${at}flux`),
    })}
    ${flux.type === "formula" ? textField(lab, `${at}flux.h`, "h", "A function of S that is not negative.", 2) : nothing}
    ${flux.type === "formula" || physical || richards ? nothing : numberField(lab, `${at}flux.M`, "M", "Viscosity ratio μ_w/μ_n.", { range: [0.01, 100], scale: "log" })}
    ${flux.type === "corey" ? numberField(lab, `${at}flux.nw`, "n_w", "Exponent of the wetting phase.", { range: [1, 6] }) : nothing}
    ${flux.type === "corey" && !richards ? numberField(lab, `${at}flux.nn`, "n_n", "Exponent of the other phase.", { range: [1, 6] }) : nothing}
    ${flux.type === "mualem" ? shapeField(lab, `${at}flux.m`) : nothing}
    ${flux.type === "mualem" ? numberField(lab, `${at}flux.l`, "l", "Pore connectivity. It may be negative.", { range: [-2, 3], automatic: 0.5 }) : nothing}
  `;
}
