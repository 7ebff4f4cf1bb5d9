import { html, nothing, type TemplateResult } from "lit";
import { LAW_NAMES, LAWS, type LawName } from "../../kernels/laws/index.ts";
import { rockAt } from "../../kernels/model/model.ts";
import type { CapillarySpec, CurveSpec, FluxSpec } from "../../kernels/model/scenario.ts";
import { round } from "../../kernels/numbers.ts";
import { lawFields } from "../examples.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, decadesAround, numberField, textField } from "./fields.ts";
import { choiceInput } from "./inputs.ts";

// The controls of one rock: the scenario's own, or that of the layer with the given number.

function rockOf(
  { draft }: Lab,
  layer?: number,
): { at: string; flux: FluxSpec; capillary: CapillarySpec; from: number } {
  const own = layer === undefined ? undefined : draft.layers?.[layer];
  return {
    flux: draft.flux,
    capillary: draft.capillary,
    from: -Infinity,
    ...own,
    at: own ? `layers.${layer}.` : "",
  };
}

type Branch = "imbibition" | "drainage";

const CURVE_NAMES = {
  vanGenuchten: "van Genuchten",
  brooksCorey: "Brooks–Corey",
  formula: "Formula",
  scaled: "Multiple of the other",
};

/** A curve of another type with about the same height, so that changing type rarely breaks the curves' order. */
function curveLike(
  { analysis: { model } }: Lab,
  x: number,
  branch: Branch,
  type: CurveSpec["type"],
): CurveSpec {
  const a = round(Math.abs(rockAt(model, x).capillary[branch](0.5) / model.scales.pressure) || 1, 3);
  if (type === "vanGenuchten") return { type, a, m: 0.92 };
  if (type === "brooksCorey") return { type, a: round(a / 2 ** 0.2, 3), lambda: 5 };
  return type === "scaled"
    ? { type, ratio: branch === "drainage" ? 1.3 : 0.75 }
    : { type: "formula", p: `${a}*(S^(-1/0.92)-1)^0.08` };
}

function curveFields(lab: Lab, path: string, curve: CurveSpec): TemplateResult {
  const height = (help: string, a: number): TemplateResult =>
    numberField(lab, `${path}.a`, "a", help, { range: decadesAround(a), scale: "log" });
  switch (curve.type) {
    case "vanGenuchten":
      return html`${height("The curve's height.", curve.a)}${numberField(lab, `${path}.m`, "m", "Its shape: flatter towards 1.", { range: [0.3, 0.99] })}`;
    case "brooksCorey":
      return html`${height("The entry pressure.", curve.a)}${numberField(lab, `${path}.lambda`, "λ", "Pore-size index: flatter as it grows.", { range: [0.3, 10], scale: "log" })}`;
    case "formula":
      return textField(lab, `${path}.p`, "p", "A falling function of S.", 2);
    case "scaled":
      return numberField(lab, `${path}.ratio`, "ratio", "This curve over the other.", {
        range: path.endsWith("drainage") ? [1, 4] : [0.2, 1],
      });
    case "table":
      return html`<p class="help">${curve.S.length} rows, interpolated linearly.</p>`;
  }
}

function curveControls(
  lab: Lab,
  branch: Branch,
  label: string,
  layer?: number,
): TemplateResult | typeof nothing {
  const { at, capillary, from } = rockOf(lab, layer);
  const path = `${at}capillary.${branch}`;
  const curve = capillary[branch];
  if (!curve) return nothing;
  const chooser = choiceInput<CurveSpec["type"]>({
    ...controlOf(lab, path, label, ""),
    value: curve.type,
    options: curve.type === "table" ? { table: "Table", ...CURVE_NAMES } : CURVE_NAMES,
    onChange: (type) => lab.edit({ [path]: curveLike(lab, from, branch, type) }, path),
  });
  return html`<div role="group" aria-label="${branch} curve">
    ${chooser}${curveFields(lab, path, curve)}
  </div>`;
}

export function capillaryControls(lab: Lab, layer?: number): TemplateResult {
  const { at, capillary } = rockOf(lab, layer);
  const { hysteresis } = capillary;
  const path = `${at}capillary`;
  return html`
    ${choiceInput<LawName>({
      ...controlOf(lab, `${path}.hysteresis`, "Hysteresis", LAWS[hysteresis].help),
      value: hysteresis,
      options: Object.fromEntries(LAW_NAMES.map((law) => [law, LAWS[law].title])),
      onChange: (law) => lab.edit(lawFields(capillary, law, path), `${path}.hysteresis`),
    })}
    ${Object.entries(LAWS[hysteresis].parameters).map(([name, { label, help, range, usual, required }]) =>
      numberField(lab, `${path}.${name}`, label, help, {
        range,
        scale: "log",
        automatic: required ? undefined : usual,
      }),
    )}
    ${curveControls(lab, "imbibition", hysteresis === "none" ? "Curve p_c" : "Imbibition p_i", layer)}
    ${hysteresis === "none" ? nothing : curveControls(lab, "drainage", "Drainage p_d", layer)}
  `;
}

export function trappingControl(lab: Lab, layer?: number): TemplateResult {
  const { at, flux } = rockOf(lab, layer);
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

export function fluxControls(lab: Lab, layer?: number): TemplateResult {
  const { at, flux } = rockOf(lab, layer);
  const { physical } = lab.draft;
  const trapping = flux.type === "formula" ? undefined : flux.trapping;
  const richards = lab.draft.flow?.richards;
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
    ${flux.type === "mualem" ? numberField(lab, `${at}flux.m`, "m", "Van Genuchten's shape parameter.", { range: [0.3, 0.99] }) : nothing}
    ${flux.type === "mualem" ? numberField(lab, `${at}flux.l`, "l", "Pore connectivity. It may be negative.", { range: [-2, 3], automatic: 0.5 }) : nothing}
  `;
}
