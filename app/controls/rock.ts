import { html, nothing, type TemplateResult } from "lit";
import { rockAt } from "../../kernels/model/model.ts";
import type { Lens } from "../../kernels/model/plane.ts";
import { round } from "../../kernels/numbers.ts";
import { LAWS, type LawName } from "../../kernels/physics/hysteresis/index.ts";
import type { ShapeParameter, ShapeParameters } from "../../kernels/physics/retention/family.ts";
import { CURVES } from "../../kernels/physics/retention/index.ts";
import type { Rock } from "../../kernels/physics/rock.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import type { CapillarySpec, CurveSpec, FluxSpec, LayerSpec } from "../../kernels/scenario/schema.ts";
import { blocksOf, lawFields } from "../../kernels/simulation/variants/law.ts";
import { isSoil } from "../../presentation/terms.ts";
import { sharedFields } from "../edits/rocks.ts";
import type { Editor, Reader } from "../state/roles.ts";
import { controlOf, decadesAround, linear, numberField, PLAIN, textField, type Terms } from "./fields.ts";
import { choiceInput, titlesOf } from "./inputs.ts";

// The controls of one rock: the scenario's own, or that of the layer or the lens at the path `owner`.

export function rockOf(
  { scenario, analysis: { model } }: Reader,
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

/** The values with which a family starts when it is chosen: those that it shares with the one `before`, or the usual ones. */
export const startingValues = (parameters: ShapeParameters, before: unknown): Record<string, number> =>
  Object.fromEntries(
    Object.entries(parameters).flatMap(([key, { usual, optional }]) => {
      const value = (getField(before, key) as number | undefined) ?? (optional ? undefined : usual);
      return value === undefined ? [] : [[key, value]];
    }),
  );

/** The field of a family's parameter. `linked` is the path of another that follows it. */
export function parameterField(
  lab: Editor,
  path: string,
  control: ShapeParameter,
  linked?: string,
): TemplateResult {
  const soil = isSoil(lab.scenario) ? control.inSoil : undefined;
  const { label, help, range, scale } = soil ?? control;
  return numberField(lab, path, label, help, {
    range,
    scale,
    automatic: control.optional ? control.usual : undefined,
    terms: soil && { shown: soil.shown, stored: (shown) => round(soil.stored(shown), 9) },
    fields: (value) => ({ [path]: value, ...(linked && { [linked]: value }) }),
  });
}

type Branch = "imbibition" | "drainage";

const CURVE_NAMES = { ...titlesOf(CURVES), formula: "Formula", scaled: "Multiple of the other" };

/** A curve of another type with about the same height, so that changing type rarely breaks the curves' order. */
function curveLike(
  { analysis: { model } }: Reader,
  rock: Rock,
  branch: Branch,
  type: CurveSpec["type"],
  before: CurveSpec,
): CurveSpec {
  const middle = Math.abs(rock.capillary[branch](0.5) / model.scales.pressure) || 1;
  if (type === "scaled") return { type, ratio: branch === "drainage" ? 1.3 : 0.75 };
  if (type === "formula" || type === "table")
    return { type: "formula", p: `${round(middle, 3)}*(S^(-1/0.92)-1)^0.08` };
  const shape = startingValues(CURVES[type].parameters, before);
  return { type, a: round(middle / CURVES[type].shape(shape)(0.5), 3), ...shape } as CurveSpec;
}

/** In a soil whose permeabilities belong to this curve, they follow its shape. `at` leads the paths of its rock. */
function familyFields(
  lab: Editor,
  at: string,
  path: string,
  curve: Extract<CurveSpec, { a: number }>,
): TemplateResult {
  const { units, pressure } = lab.analysis.model.scales;
  const { height, parameters, permeability } = CURVES[curve.type];
  const soil = isSoil(lab.scenario);
  const inUnit = (help: string): string => `${help}${units ? `, in ${units.pressure}` : ""}.`;
  const asPressure = units ? linear(pressure) : PLAIN;
  const asAlpha: Terms = {
    shown: (a: number) => 1 / (a * pressure),
    stored: (alpha) => round(1 / (alpha * pressure), 9),
  };
  const [label, help, terms] =
    soil && height.alpha
      ? ["α", `Larger for coarse pores, in 1/${units?.pressure.replace(" H₂O", "")}.`, asAlpha]
      : [units ? height.label : "a", inUnit(height.help), asPressure];
  const follows = (key: string): boolean =>
    soil &&
    getField(lab.scenario, `${at}flux.type`) === permeability.name &&
    getField(lab.scenario, `${at}flux.${key}`) === getField(curve, key);
  return html`${numberField(lab, `${path}.a`, label, help, { range: decadesAround(terms.shown(curve.a as never)), scale: "log", terms })}
  ${Object.entries(parameters).map(([key, control]) => parameterField(lab, `${path}.${key}`, control, follows(key) ? `${at}flux.${key}` : undefined))}
  ${curve.offset === undefined ? nothing : numberField(lab, `${path}.offset`, "offset", inUnit("Taken from the whole curve"), { range: [0, 3 * curve.a * pressure], terms: asPressure })}`;
}

function curveFields(lab: Editor, at: string, path: string, curve: CurveSpec): TemplateResult {
  if ("a" in curve) return familyFields(lab, at, path, curve);
  switch (curve.type) {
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
  lab: Editor,
  branch: Branch,
  label: string,
  owner?: string,
): TemplateResult | typeof nothing {
  const { at, capillary, rock } = rockOf(lab, owner);
  const path = `${at}capillary.${branch}`;
  const curve = capillary[branch];
  if (!curve) return nothing;
  const chooser = choiceInput<CurveSpec["type"]>({
    ...controlOf(lab, path, label, ""),
    value: curve.type,
    options: curve.type === "table" ? { table: "Table", ...CURVE_NAMES } : CURVE_NAMES,
    onChange: (type) => lab.edit({ [path]: curveLike(lab, rock, branch, type, curve) }, path),
  });
  return html`<div role="group" aria-label="${branch} curve">
    ${chooser}${curveFields(lab, at, path, curve)}
  </div>`;
}

/** The scenario's menu sets every rock's law, and that of a layer or a lens only its own. */
function lawControl(lab: Editor, owner?: string): TemplateResult {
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
      ...titlesOf(LAWS),
    },
    onChange: (law) =>
      law !== "mixed" && lab.edit(lawFields(scenario, law, owner ? [`${at}capillary`] : undefined), id),
  });
}

export function capillaryControls(lab: Editor, owner?: string): TemplateResult {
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
        fields: owner ? undefined : (value) => sharedFields(lab.scenario, name, value),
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
