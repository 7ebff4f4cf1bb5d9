import { html, nothing, type TemplateResult } from "lit";
import { round } from "../../kernels/numbers.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import type { PhysicalSpec, Scenario } from "../../kernels/scenario/schema.ts";
import { readQuantity, type Dimension, type Quantity } from "../../kernels/scenario/units.ts";
import { otherRocks } from "../../kernels/simulation/variants/law.ts";
import { readNumber } from "../../kernels/text.ts";
import { describeScales, fluidsOf, isSoil } from "../../presentation/terms.ts";
import { withoutUnits, withUnits } from "../edits/dimensions.ts";
import { factorOf, inUnitsOf, referenceFields, type Reference } from "../edits/units.ts";
import { math } from "../notation.ts";
import type { Editor, Opener } from "../state/roles.ts";
import { controlOf, importedAt, linear, numberField, type Terms } from "./fields.ts";
import { choiceInput, textInput } from "./inputs.ts";
import { checkWithin, POSITIVE } from "./reasons.ts";
import { capillarityControl, deltaControl, tauFactorControl } from "./regularisation.ts";
import { relaxationControl } from "./relaxation.ts";

/** Layers and lenses are stored relative to the scenario's own rock. These fields keep them as they are while it changes. */
function othersHeld(
  scenario: Scenario,
  key: string,
  held: (own: number | undefined) => number,
): Record<string, number> {
  const paths = otherRocks(scenario).map((rock) => `${rock}.${key}`);
  return Object.fromEntries(
    paths.map((path) => [path, round(held(getField(scenario, path) as number | undefined), 12)]),
  );
}

function residualFields(
  scenario: Scenario,
  key: "residualWetting" | "residualNonWetting",
  value: number | undefined,
): Record<string, unknown> {
  return {
    [`physical.${key}`]: value,
    ...othersHeld(scenario, key, (own) => own ?? scenario.physical?.[key] ?? 0),
  };
}

/** A soil keeps its θ_r too, which is stored as a share of θ_s. */
function porosityFields(
  scenario: Scenario,
  physical: PhysicalSpec,
  porosity: number,
): Record<string, unknown> {
  const thetaR = isSoil(scenario) ? physical.porosity * (physical.residualWetting ?? 0) : 0;
  checkWithin("physical.porosity", porosity, [
    { value: thetaR, open: true },
    { value: 1, open: false },
  ]);
  return {
    "physical.porosity": porosity,
    ...othersHeld(scenario, "porosityRatio", (own = 1) => (own * physical.porosity) / porosity),
    ...(thetaR > 0 && residualFields(scenario, "residualWetting", round(thetaR / porosity, 12))),
  };
}

/** Changes a unit of the scenario, and of all that is drawn with it. */
function changeReference(lab: Editor & Opener, kind: Reference, text: string): void {
  const control = `physical.${kind}`;
  const factor = factorOf(lab.scenario, kind, text);
  lab.change(referenceFields(lab.scenario, kind, text), control);
  const { scenario, session } = lab;
  const { depths, overlay, narrow, probe, probeY, zoom } = session;
  const scaled = (value: number): number => round(value * factor, 12);
  const converted = (other: Scenario): Scenario => inUnitsOf(scenario, other, [kind]);
  const places = kind === "length" && {
    depths: depths?.map(scaled),
    probe: probe && scaled(probe),
    probeY: probeY && scaled(probeY),
    zoom: zoom?.map(scaled) as typeof zoom,
    overlay: overlay && { ...overlay, x: overlay.x.map(scaled) },
  };
  lab.set(
    {
      imported: undefined,
      pins: session.pins?.map(converted),
      narrow: narrow && { scenario: converted(narrow.scenario), pins: narrow.pins?.map(converted) },
      ...places,
      ...(kind === "time" && overlay?.t && { overlay: { ...overlay, t: scaled(overlay.t) } }),
    },
    control,
  );
}

/** A number with its unit. A number alone keeps the unit that the field had. */
function quantityField(
  lab: Editor & Opener,
  key: string,
  dimension: Dimension,
  label: string,
  help: string,
): TemplateResult {
  const path = `physical.${key}`;
  const value = (getField(lab.scenario, path) as string | undefined) ?? "";
  return textInput({
    ...controlOf(lab, path, label, help),
    value,
    onChange(typed) {
      const bare = value && Number.isFinite(readNumber(typed));
      const text = bare ? `${typed.trim()} ${readQuantity(value, dimension, path).unit}` : typed.trim();
      if (dimension === "length" || dimension === "time" || dimension === "pressure")
        changeReference(lab, dimension, text);
      else lab.change({ [path]: text || undefined }, path);
    },
  });
}

/** The permeability or the conductivity, whichever the scenario gives. */
export function permeabilityOf(physical: PhysicalSpec): Quantity & { key: "permeability" | "conductivity" } {
  const key = physical.conductivity === undefined ? "permeability" : "conductivity";
  return { ...readQuantity(physical[key] ?? "", key, `physical.${key}`), key };
}

/** What stands in for δ and τ among the first controls. A soil's curves have α for their height. */
export function leadingPhysicalControls(lab: Editor): TemplateResult | typeof nothing {
  const { scenario, rock, scales } = lab.analysis.model;
  if (!scenario.physical) return nothing;
  const { key, amount, unit, si } = permeabilityOf(scenario.physical);
  const path = `physical.${key}`;
  const terms: Terms = {
    shown: (text: string) => (readQuantity(text, key, path).si * amount) / si,
    stored(value) {
      checkWithin(path, value, POSITIVE);
      return `${round(value, 9)} ${unit}`;
    },
  };
  const fields = (text: unknown): Record<string, unknown> => ({
    [path]: text,
    ...othersHeld(scenario, "permeabilityRatio", (own = 1) => (own * amount) / terms.shown(text as never)),
  });
  const whose = scenario.layers ? " of the top layer" : scenario.plane?.lenses ? " round the lenses" : "";
  const around = (value: number, below: number): [number, number] => [value / below, value * 10];
  const first = (field: string): string => String(importedAt(lab, field) ?? getField(scenario, field));
  const middle = Math.abs(rock.capillary.drainage(0.5));
  const imported =
    (middle * readQuantity(first("physical.pressure"), "pressure", "").si) /
    (scales.pressure * scales.si.pressure);
  const help = `Capillary pressure at S = 0.5, in ${scales.units?.pressure}.`;
  return html`${numberField(lab, path, "K", `${key === "permeability" ? "Permeability" : whose ? "Conductivity" : "Saturated conductivity"}${whose}, in ${unit}.`, { range: around(terms.shown(first(path) as never), 10), scale: "log", terms, fields })}
  ${isSoil(scenario) || middle === 0 ? nothing : capillarityControl(lab, controlOf(lab, "capillarity", "p_c", help), middle / scales.delta, around(imported, 1e4))}
  ${relaxationControl(lab)}`;
}

export function physicalControls(lab: Editor & Opener): TemplateResult {
  const { physical } = lab.scenario;
  const chooser = choiceInput({
    ...controlOf(lab, "physical", "Units", "With physical units, the lab derives M, δ and τ."),
    value: physical ? "physical" : "none",
    options: { none: "Dimensionless", physical: "Physical" },
    onChange(kind) {
      const { plane, scales } = lab.analysis.model;
      if (plane && scales.length !== 1)
        lab.refuse("physical", {
          message: 'L must be 1 unit, such as "1 m", for a plane to drop its units.',
        });
      else lab.edit((kind === "physical" ? withUnits : withoutUnits)(lab.analysis.model), "physical");
    },
  });
  if (!physical) return chooser;
  const { scenario } = lab;
  const [soil, [wetting, other]] = [isSoil(scenario), fluidsOf(lab.analysis.model)];
  const residual = (
    key: "residualWetting" | "residualNonWetting",
    label: string,
    help: string,
    scale = 1,
  ): TemplateResult =>
    numberField(lab, `physical.${key}`, label, help, {
      range: [0, scale / 2],
      automatic: 0,
      terms: scale === 1 ? undefined : linear(scale),
      fields: (value) => residualFields(scenario, key, value),
    });
  const fluid = (phase: string, name: string): TemplateResult =>
    html`${quantityField(lab, `${phase}.density`, "density", "Density", `Of the ${name}: kg/m3, g/cm3 or lb/ft3.`)}
    ${quantityField(lab, `${phase}.viscosity`, "viscosity", "Viscosity", `Of the ${name}: cP or Pa s.`)}`;
  const whose = scenario.layers ? ", of the top layer." : ".";
  return html`
    ${chooser}
    <p class="scales">${math(describeScales(lab.analysis.model.scales))}</p>
    ${deltaControl(lab)}
    ${numberField(lab, "physical.porosity", soil ? "θ_s" : "φ", `${soil ? "Water content when full" : "Porosity"}${whose}`, { range: [0.01, 0.6], fields: (value = 0) => porosityFields(scenario, physical, value) })}
    ${soil ? residual("residualWetting", "θ_r", `Residual water content${whose}`, physical.porosity) : residual("residualWetting", "S_w", `Residual saturation of the ${wetting}${whose}`)}
    ${residual("residualNonWetting", "S_n", `Residual saturation of the ${other}${whose}`)}
    ${fluid("wetting", wetting)} ${scenario.flow?.richards ? nothing : fluid("nonWetting", other)}
    ${quantityField(lab, "length", "length", "L", "Reference length. Lengths are converted to its unit.")}
    ${quantityField(lab, "pressure", "pressure", "p_ref", "Reference pressure. The curves are converted to it.")}
    ${quantityField(lab, "time", "time", "Time unit", "s, min, h, day or year. Times are converted.")}
    ${quantityField(lab, "relaxation", "relaxation", "Relaxation", "Dynamic capillarity, as in 100 Pa s.")}
    ${tauFactorControl(lab)}
  `;
}
