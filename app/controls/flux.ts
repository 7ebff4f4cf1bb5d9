import { html, nothing, type TemplateResult } from "lit";
import { round } from "../../kernels/numbers.ts";
import { PERMEABILITIES } from "../../kernels/physics/retention/index.ts";
import type { FluxSpec } from "../../kernels/scenario/schema.ts";
import type { Editor } from "../state/roles.ts";
import { controlOf, numberField, textField } from "./fields.ts";
import { choiceInput, titlesOf } from "./inputs.ts";
import { parameterField, rockOf, startingValues } from "./rock.ts";

export function trappingControl(lab: Editor, owner?: string): TemplateResult {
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

export function fluxControls(lab: Editor, owner?: string): TemplateResult {
  const { at, flux } = rockOf(lab, owner);
  const { physical } = lab.scenario;
  const trapping = flux.type === "formula" ? undefined : flux.trapping;
  const richards = lab.scenario.flow?.richards;
  const M = physical || richards ? undefined : round(lab.analysis.model.scales.M, 6);
  const fresh = (type: FluxSpec["type"]): object =>
    type === "formula" || type === "table"
      ? { type: "formula", h: richards ? "S^3" : "S^2*(1-S)^2/(S^2+(1-S)^2)" }
      : { type, M, ...startingValues(PERMEABILITIES[type].parameters, flux), trapping };
  const names = { ...titlesOf(PERMEABILITIES), formula: "Formula" };
  const controls =
    flux.type === "formula" || flux.type === "table" ? {} : PERMEABILITIES[flux.type].parameters;
  return html`
    ${choiceInput<FluxSpec["type"]>({
      ...controlOf(lab, `${at}flux`, "Type", "The relative permeabilities, which give h."),
      value: flux.type,
      options: flux.type === "table" ? { table: `Table of ${flux.S.length} rows`, ...names } : names,
      onChange: (type) => lab.edit({ [`${at}flux`]: fresh(type) }, `${at}flux`),
    })}
    ${flux.type === "formula" ? textField(lab, `${at}flux.h`, "h", "A function of S that is not negative.", 2) : nothing}
    ${flux.type === "formula" || physical || richards ? nothing : numberField(lab, `${at}flux.M`, "M", "Viscosity ratio μ_w/μ_n.", { range: [0.01, 100], scale: "log" })}
    ${Object.entries(controls).map(([key, control]) => (richards && control.nonWetting ? nothing : parameterField(lab, `${at}flux.${key}`, control)))}
  `;
}
