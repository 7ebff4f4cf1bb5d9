import { html, nothing, type TemplateResult } from "lit";
import { LAWS } from "../../kernels/model/laws/index.ts";
import { describeScales } from "../../kernels/model/scales.ts";
import {
  LAW_NAMES,
  type CurveSpec,
  type FluxSpec,
  type LawName,
  type PhysicalSpec,
} from "../../kernels/model/scenario.ts";
import { GRAVITY } from "../../kernels/model/units.ts";
import { round } from "../../kernels/numbers.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, decadesAround, numberField, textField } from "./fields.ts";
import { choiceInput } from "./inputs.ts";

type Branch = "imbibition" | "drainage";

const CURVE_NAMES = {
  vanGenuchten: "van Genuchten",
  brooksCorey: "Brooks–Corey",
  formula: "Formula",
  scaled: "Multiple of the other",
};

/** A curve of another type with about the same height, so that changing type rarely breaks the curves' order. */
function curveLike(lab: Lab, branch: Branch, type: CurveSpec["type"]): CurveSpec {
  const { fluids, scales } = lab.analysis.model;
  const a = round(Math.abs(fluids.capillary[branch](0.5) / scales.pressure) || 1, 3);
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

function curveControls(lab: Lab, branch: Branch, label: string): TemplateResult | typeof nothing {
  const path = `capillary.${branch}`;
  const curve = lab.draft.capillary[branch];
  if (!curve) return nothing;
  const chooser = choiceInput<CurveSpec["type"]>({
    ...controlOf(lab, path, label, ""),
    value: curve.type,
    options: curve.type === "table" ? { table: "Table", ...CURVE_NAMES } : CURVE_NAMES,
    onChange: (type) => lab.edit({ [path]: curveLike(lab, branch, type) }, path),
  });
  return html`<div role="group" aria-label="${branch} curve">
    ${chooser}${curveFields(lab, path, curve)}
  </div>`;
}

export function capillaryControls(lab: Lab): TemplateResult {
  const { hysteresis, drainage, scanningSlope = 10 } = lab.draft.capillary;
  const choose = (law: LawName): void =>
    lab.edit(
      {
        "capillary.hysteresis": law,
        "capillary.drainage": drainage ?? (law === "none" ? undefined : { type: "scaled", ratio: 1.3 }),
        ...(law === "extended-play" && { "capillary.scanningSlope": scanningSlope }),
      },
      "capillary.hysteresis",
    );
  return html`
    ${choiceInput({
      ...controlOf(
        lab,
        "capillary.hysteresis",
        "Hysteresis",
        "How a cell passes from one curve to the other.",
      ),
      value: hysteresis,
      options: Object.fromEntries(LAW_NAMES.map((law) => [law, LAWS[law].title])),
      onChange: choose,
    })}
    ${hysteresis === "extended-play" ? numberField(lab, "capillary.scanningSlope", "slope", "Of the scanning lines; steep is play-type.", { range: [1, 1000], scale: "log" }) : nothing}
    ${curveControls(lab, "imbibition", hysteresis === "none" ? "Curve p_c" : "Imbibition p_i")}
    ${hysteresis === "none" ? nothing : curveControls(lab, "drainage", "Drainage p_d")}
  `;
}

export function fluxControls(lab: Lab): TemplateResult {
  const { flux, physical } = lab.draft;
  const M = physical ? undefined : round(lab.analysis.model.scales.M, 6);
  const fresh: Partial<Record<FluxSpec["type"], FluxSpec>> = {
    corey: { type: "corey", M, nw: 2, nn: 2 },
    mualem: { type: "mualem", M, m: 0.8 },
    formula: { type: "formula", h: "S^2*(1-S)^2/(S^2+(1-S)^2)" },
  };
  const names = { corey: "Corey", mualem: "van Genuchten–Mualem", formula: "Formula" };
  return html`
    ${choiceInput<FluxSpec["type"]>({
      ...controlOf(lab, "flux", "Type", "The relative permeabilities, which give h."),
      value: flux.type,
      options: flux.type === "table" ? { table: `Table of ${flux.S.length} rows`, ...names } : names,
      onChange: (type) => lab.edit({ flux: fresh[type] }, "flux"),
    })}
    ${flux.type === "formula" ? textField(lab, "flux.h", "h", "A function of S that is not negative.", 2) : nothing}
    ${flux.type === "formula" || physical ? nothing : numberField(lab, "flux.M", "M", "Viscosity ratio μ_w/μ_n.", { range: [0.01, 100], scale: "log" })}
    ${flux.type === "corey" ? numberField(lab, "flux.nw", "n_w", "Exponent of the heavy, wetting phase.", { range: [1, 6] }) : nothing}
    ${flux.type === "corey" ? numberField(lab, "flux.nn", "n_n", "Exponent of the light phase.", { range: [1, 6] }) : nothing}
    ${flux.type === "mualem" ? numberField(lab, "flux.m", "m", "Van Genuchten's shape parameter.", { range: [0.3, 0.99] }) : nothing}
  `;
}

/** A metre of permeable sand with fluids that give the same M, δ and τ, and times to match. */
function withUnits(lab: Lab): Record<string, unknown> {
  const { M, delta, tau } = lab.analysis.model.scales;
  const pascals = round(delta * 200 * GRAVITY, 5);
  const days = 1.49483;
  const physical: PhysicalSpec = {
    permeability: "1000 mD",
    porosity: 0.25,
    wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
    nonWetting: { density: "800 kg/m3", viscosity: `${round(1 / M, 5)} cP` },
    length: "1 m",
    pressure: `${pascals} Pa`,
    time: "day",
    relaxation: `${round(tau * pascals * days, 5)} Pa day`,
  };
  return {
    physical,
    delta: undefined,
    tau: undefined,
    "flux.M": undefined,
    times: lab.draft.times.map((t) => round(t * days, 4)),
  };
}

function withoutUnits(lab: Lab): Record<string, unknown> {
  const { scenario, scales } = lab.analysis.model;
  const scaled = (x: number | undefined, unit: number): number | undefined => x && round(x / unit, 6);
  return {
    physical: undefined,
    delta: round(scales.delta, 6),
    tau: round(scales.tau, 6),
    "flux.M": scenario.flux.type === "formula" ? undefined : round(scales.M, 6),
    "column.halfLength": scaled(scenario.column?.halfLength, scales.length),
    "column.dx": scaled(scenario.column?.dx, scales.length),
    times: scenario.times.map((t) => scaled(t, scales.time)),
  };
}

export function physicalControls(lab: Lab): TemplateResult {
  const { physical } = lab.draft;
  const chooser = choiceInput({
    ...controlOf(lab, "physical", "Units", "With physical units, the lab derives M, δ and τ."),
    value: physical ? "physical" : "none",
    options: { none: "Dimensionless", physical: "Physical" },
    onChange: (kind) => lab.edit(kind === "physical" ? withUnits(lab) : withoutUnits(lab), "physical"),
  });
  if (!physical) return chooser;
  const text = (key: string, label: string, help: string): TemplateResult =>
    textField(lab, `physical.${key}`, label, help);
  const residual = (key: string, label: string, help: string): TemplateResult =>
    numberField(lab, `physical.${key}`, label, help, { range: [0, 0.5], automatic: 0 });
  return html`
    ${chooser}
    <p class="scales">${math(describeScales(lab.analysis.model.scales))}</p>
    ${physical.conductivity === undefined ? text("permeability", "Permeability", "In m2, D or mD.") : text("conductivity", "Conductivity", "Saturated, as in cm/day or m/s.")}
    ${numberField(lab, "physical.porosity", "φ", "Porosity.", { range: [0.01, 0.6] })}
    ${residual("residualWetting", "S_w", "Residual saturation of the wetting phase.")}
    ${residual("residualNonWetting", "S_n", "Residual saturation of the other phase.")}
    ${text("wetting.density", "Density", "Wetting phase: kg/m3, g/cm3, lb/ft3.")}
    ${text("wetting.viscosity", "Viscosity", "Wetting phase: cP or Pa s.")}
    ${text("nonWetting.density", "Density", "Non-wetting phase.")}
    ${text("nonWetting.viscosity", "Viscosity", "Non-wetting phase.")}
    ${text("length", "L", "Reference length; x takes its unit.")}
    ${text("pressure", "p_ref", "What a curve value of 1 stands for.")}
    ${text("time", "Time unit", "s, min, h, day or year.")}
    ${text("relaxation", "Relaxation", "Dynamic capillarity, as in 100 Pa s.")}
  `;
}
