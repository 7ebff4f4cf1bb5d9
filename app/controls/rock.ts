import { html, nothing, type TemplateResult } from "lit";
import { rockAt } from "../../kernels/model/model.ts";
import type { Lens } from "../../kernels/model/plane.ts";
import { round } from "../../kernels/numbers.ts";
import { LAW_NAMES, LAWS, type LawName } from "../../kernels/physics/hysteresis/index.ts";
import type { Rock } from "../../kernels/physics/rock.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import type { CapillarySpec, CurveSpec, FluxSpec, LayerSpec } from "../../kernels/scenario/schema.ts";
import { isSoil } from "../../presentation/terms.ts";
import { blocksOf, lawFields } from "../edits/rocks.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, decadesAround, linear, numberField, PLAIN, textField, type Terms } from "./fields.ts";
import { choiceInput } from "./inputs.ts";

// The controls of one rock: the scenario's own, or that of the layer or the lens at the path `owner`.

export function rockOf(
  { scenario, analysis: { model } }: Lab,
  owner?: string,
): { at: string; flux: FluxSpec; capillary: CapillarySpec; rock: Rock } {
  const own = owner ? (getField(scenario, owner) as Partial<LayerSpec> | undefined) : undefined;
  const lens = owner?.startsWith("plane") ? (getField(model, owner) as Lens | undefined) : undefined;
  return {
    flux: scenario.flux,
    capillary: scenario.capillary,
    ...own,
    at: own ? `${owner}.` : "",
    rock: lens?.rock ?? rockAt(model, own?.from ?? -Infinity),
  };
}

/** Soil users have van Genuchten's n = 1/(1 − m). */
const AS_N: Terms = { shown: (m: number) => 1 / (1 - m), stored: (n) => round(1 - 1 / n, 9) };

export function shapeField(
  lab: Lab,
  path: string,
  fields?: (m: number | undefined) => Record<string, unknown>,
): TemplateResult {
  return isSoil(lab.scenario)
    ? numberField(lab, path, "n", "Its shape: larger for even pores.", {
        range: [1.2, 10],
        scale: "log",
        terms: AS_N,
        fields,
      })
    : numberField(lab, path, "m", "Its shape: flatter towards 1.", { range: [0.3, 0.99] });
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
  rock: Rock,
  branch: Branch,
  type: CurveSpec["type"],
): CurveSpec {
  const a = round(Math.abs(rock.capillary[branch](0.5) / model.scales.pressure) || 1, 3);
  if (type === "vanGenuchten") return { type, a, m: 0.92 };
  if (type === "brooksCorey") return { type, a: round(a / 2 ** 0.2, 3), lambda: 5 };
  return type === "scaled"
    ? { type, ratio: branch === "drainage" ? 1.3 : 0.75 }
    : { type: "formula", p: `${a}*(S^(-1/0.92)-1)^0.08` };
}

/** `linked` is the path of a flux's m that is this curve's, as it is in Mualem's model. */
function curveFields(lab: Lab, path: string, curve: CurveSpec, linked?: string): TemplateResult {
  const { units, pressure } = lab.analysis.model.scales;
  const soil = isSoil(lab.scenario);
  const height = (label: string, help: string, terms: Terms, a: number): TemplateResult =>
    numberField(lab, `${path}.a`, label, help, {
      range: decadesAround(terms.shown(a as never)),
      scale: "log",
      terms,
    });
  const asPressure = (label: string, help: string, a: number): TemplateResult =>
    units
      ? height(label, `${help}, in ${units.pressure}.`, linear(pressure), a)
      : height("a", `${help}.`, PLAIN, a);
  const asAlpha: Terms = {
    shown: (a: number) => 1 / (a * pressure),
    stored: (alpha) => round(1 / (alpha * pressure), 9),
  };
  switch (curve.type) {
    case "vanGenuchten":
      return html`${soil ? height("α", `Larger for coarse pores, in 1/${units?.pressure.replace(" H₂O", "")}.`, asAlpha, curve.a) : asPressure("p_0", "The curve's height", curve.a)}
      ${shapeField(lab, `${path}.m`, (m) => ({ [`${path}.m`]: m, ...(linked && { [linked]: m }) }))}`;
    case "brooksCorey":
      return html`${asPressure("p_e", soil ? "Suction at air entry" : "The entry pressure", curve.a)}${numberField(lab, `${path}.lambda`, "λ", "Pore-size index: flatter as it grows.", { range: [0.3, 10], scale: "log" })}`;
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
  owner?: string,
): TemplateResult | typeof nothing {
  const { at, flux, capillary, rock } = rockOf(lab, owner);
  const path = `${at}capillary.${branch}`;
  const curve = capillary[branch];
  if (!curve) return nothing;
  const linked =
    flux.type === "mualem" &&
    curve.type === "vanGenuchten" &&
    flux.m === curve.m &&
    getField(lab.scenario, `${at}flux`);
  const chooser = choiceInput<CurveSpec["type"]>({
    ...controlOf(lab, path, label, ""),
    value: curve.type,
    options: curve.type === "table" ? { table: "Table", ...CURVE_NAMES } : CURVE_NAMES,
    onChange: (type) => lab.edit({ [path]: curveLike(lab, rock, branch, type) }, path),
  });
  return html`<div role="group" aria-label="${branch} curve">
    ${chooser}${curveFields(lab, path, curve, linked ? `${at}flux.m` : undefined)}
  </div>`;
}

/** The scenario's menu sets every rock's law, and that of a layer or a lens only its own. */
function lawControl(lab: Lab, owner?: string): TemplateResult {
  const { scenario } = lab;
  const { at, capillary } = rockOf(lab, owner);
  const { hysteresis } = capillary;
  const id = `${at}capillary.hysteresis`;
  const mixed =
    !owner &&
    blocksOf(scenario, "capillary").some((path) => getField(scenario, `${path}.hysteresis`) !== hysteresis);
  return choiceInput<LawName | "mixed">({
    ...controlOf(
      lab,
      id,
      "Hysteresis",
      mixed ? "Choose a law to give it to every rock." : LAWS[hysteresis].help,
    ),
    value: mixed ? "mixed" : hysteresis,
    options: {
      ...(mixed && { mixed: `${LAWS[hysteresis].title}, and others` }),
      ...Object.fromEntries(LAW_NAMES.map((law) => [law, LAWS[law].title])),
    },
    onChange: (law) =>
      law !== "mixed" && lab.edit(lawFields(scenario, law, owner ? [`${at}capillary`] : undefined), id),
  });
}

export function capillaryControls(lab: Lab, owner?: string): TemplateResult {
  const { at, capillary } = rockOf(lab, owner);
  const { hysteresis, single = "imbibition" } = capillary;
  const path = `${at}capillary`;
  const names = isSoil(lab.scenario)
    ? { imbibition: "Wetting", drainage: "Drying" }
    : { imbibition: "Imbibition p_i", drainage: "Drainage p_d" };
  return html`
    ${lawControl(lab, owner)}
    ${Object.entries(LAWS[hysteresis].parameters).map(([name, { label, help, range, usual, required }]) =>
      numberField(lab, `${path}.${name}`, label, help, {
        range,
        scale: "log",
        automatic: required ? undefined : usual,
        // The rocks that share this value go on sharing it.
        fields: (value) =>
          Object.fromEntries(
            (owner ? [path] : blocksOf(lab.scenario, "capillary"))
              .filter((block) => getField(lab.scenario, `${block}.${name}`) === getField(capillary, name))
              .map((block) => [`${block}.${name}`, value]),
          ),
      }),
    )}
    ${
      hysteresis === "none"
        ? curveControls(lab, single, capillary.single ? names[single] : "Curve p_c", owner)
        : (["imbibition", "drainage"] as const).map((branch) =>
            curveControls(lab, branch, names[branch], owner),
          )
    }
  `;
}
