import { html, nothing, type TemplateResult } from "lit";
import { getField } from "../../kernels/model/edit.ts";
import { rockAt } from "../../kernels/model/model.ts";
import { describeScales } from "../../kernels/model/scales.ts";
import type { FlowSpec, PhysicalSpec } from "../../kernels/model/scenario.ts";
import { fluidsOf, isSoil } from "../../kernels/model/terms.ts";
import { GRAVITY, readQuantity, readSigned, type Quantity } from "../../kernels/model/units.ts";
import { round } from "../../kernels/numbers.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, importedAt, linear, numberField, textField, type Terms } from "./fields.ts";
import { choiceInput } from "./inputs.ts";
import { capillarityControl, deltaControl } from "./regularisation.ts";

/** Sets M in the scenario's flux and in each layer's own. */
function viscosityRatios({ draft }: Lab, M: number | undefined): Record<string, unknown> {
  const fluxes = [
    ["flux", draft.flux] as const,
    ...(draft.layers ?? []).map(({ flux }, n) => [`layers.${n}.flux`, flux] as const),
    ...(draft.plane?.lenses ?? []).map(({ flux }, n) => [`plane.lenses.${n}.flux`, flux] as const),
  ];
  return Object.fromEntries(
    fluxes.filter(([, flux]) => flux && flux.type !== "formula").map(([path]) => [`${path}.M`, M]),
  );
}

/** The flow block with each flux, pressure and time put through a function. */
function converted(
  flow: FlowSpec | undefined,
  convert: Record<"flux" | "pressure" | "time", (value: never) => unknown>,
): unknown {
  const kinds: Record<string, keyof typeof convert> = {
    total: "flux",
    flux: "flux",
    pressure: "pressure",
    limit: "pressure",
    at: "time",
  };
  return (
    flow &&
    JSON.parse(JSON.stringify(flow), (key, value) =>
      key in kinds ? convert[kinds[key]](value as never) : value,
    )
  );
}

/** A metre of permeable sand with fluids that give the same M, δ and τ, and times to match. */
function withUnits(lab: Lab): Record<string, unknown> {
  const { M, delta, tau } = lab.analysis.model.scales;
  const { richards } = lab.analysis.model.flow;
  const contrast = richards ? 1000 : 200;
  const pascals = round(delta * contrast * GRAVITY, 5);
  const days = (1.49483 * 200) / contrast;
  const physical: PhysicalSpec = {
    permeability: "1000 mD",
    porosity: 0.25,
    wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
    nonWetting: richards ? undefined : { density: "800 kg/m3", viscosity: `${round(1 / M, 5)} cP` },
    length: "1 m",
    pressure: `${pascals} Pa`,
    time: "day",
    relaxation: `${round(tau * pascals * days, 5)} Pa day`,
  };
  return {
    physical,
    delta: undefined,
    tau: undefined,
    ...viscosityRatios(lab, undefined),
    times: lab.draft.times.map((t) => round(t * days, 4)),
    flow: converted(lab.draft.flow, {
      flux: (q: number) => `${round((q * physical.porosity) / days, 6)} m/day`,
      pressure: (p: number) => `${round(p * pascals, 6)} Pa`,
      time: (t: number) => round(t * days, 6),
    }),
  };
}

function withoutUnits(lab: Lab): Record<string, unknown> {
  const { model } = lab.analysis;
  const { scenario, scales } = model;
  const { profile } = scenario.initial;
  const scaled = (x: number | undefined, unit: number): number | undefined => x && round(x / unit, 6);
  return {
    physical: undefined,
    delta: round(scales.delta, 6),
    tau: round(scales.tau, 6),
    ...viscosityRatios(lab, scales.M < Infinity ? round(scales.M, 6) : undefined),
    ...Object.fromEntries(
      (scenario.layers ?? []).flatMap(({ from, residualWetting, porosityRatio }, n) => [
        [`layers.${n}.from`, scaled(from, scales.length)],
        [
          `layers.${n}.porosityRatio`,
          residualWetting === undefined ? porosityRatio : round(rockAt(model, from).porosity, 6),
        ],
        [`layers.${n}.residualWetting`, undefined],
      ]),
    ),
    ...(profile && "x" in profile && { "initial.profile.x": profile.x.map((x) => scaled(x, scales.length)) }),
    ...(profile?.type === "hydrostatic" && {
      "initial.profile.waterTable": scaled(profile.waterTable, scales.length),
    }),
    flow: converted(scenario.flow, {
      flux: (q: string | 0) =>
        q && scaled(readSigned(q, "conductivity", "flow").si / scales.si.flux, scales.length / scales.time),
      pressure: (p: string | 0) =>
        p && scaled(readSigned(p, "pressure", "flow").si / scales.si.pressure, scales.pressure),
      time: (t: number) => scaled(t, scales.time),
    }),
    "column.halfLength": scaled(scenario.column?.halfLength, scales.length),
    "column.dx": scaled(scenario.column?.dx, scales.length),
    times: scenario.times.map((t) => scaled(t, scales.time)),
  };
}

/** The permeability or the conductivity, whichever the scenario gives. */
export function permeabilityOf(physical: PhysicalSpec): Quantity & { key: "permeability" | "conductivity" } {
  const key = physical.conductivity === undefined ? "permeability" : "conductivity";
  return { ...readQuantity(physical[key] ?? "", key, `physical.${key}`), key };
}

/** What stands in for δ and τ among the first controls. A soil's curves have α for their height. */
export function leadingPhysicalControls(lab: Lab): TemplateResult | typeof nothing {
  const { scenario, rock, scales } = lab.analysis.model;
  if (!scenario.physical) return nothing;
  const { key, amount, unit, si } = permeabilityOf(scenario.physical);
  const path = `physical.${key}`;
  const terms: Terms = {
    shown(text: string) {
      try {
        return (readQuantity(text, key, path).si * amount) / si;
      } catch {
        return NaN;
      }
    },
    stored: (value) => `${round(value, 9)} ${unit}`,
  };
  const around = (value: number, below: number): [number, number] => [value / below, value * 10];
  const first = (field: string): string => String(importedAt(lab, field) ?? getField(scenario, field));
  const middle = Math.abs(rock.capillary.drainage(0.5));
  const imported =
    (middle * readQuantity(first("physical.pressure"), "pressure", "").si) /
    (scales.pressure * scales.si.pressure);
  const help = `Capillary pressure at S = 0.5, in ${scales.units?.pressure}.`;
  return html`${numberField(lab, path, "K", `${key === "permeability" ? "Permeability" : "Conductivity when full"}, in ${unit}.`, { range: around(terms.shown(first(path) as never), 10), scale: "log", terms })}
  ${isSoil(scenario) || middle === 0 ? nothing : capillarityControl(lab, controlOf(lab, "capillarity", "p_c", help), middle / scales.delta, around(imported, 1e4))}`;
}

export function physicalControls(lab: Lab): TemplateResult {
  const { physical } = lab.draft;
  const chooser = choiceInput({
    ...controlOf(lab, "physical", "Units", "With physical units, the lab derives M, δ and τ."),
    value: physical ? "physical" : "none",
    options: { none: "Dimensionless", physical: "Physical" },
    onChange(kind) {
      const { plane, scales } = lab.analysis.model;
      if (plane && scales.length !== 1)
        lab.refuse(
          "physical",
          'physical.length: must be 1 unit, such as "1 m", for a plane to drop its units',
        );
      else lab.edit(kind === "physical" ? withUnits(lab) : withoutUnits(lab), "physical");
    },
  });
  if (!physical) return chooser;
  const text = (key: string, label: string, help: string): TemplateResult =>
    textField(lab, `physical.${key}`, label, help);
  const [soil, [wetting, other]] = [isSoil(lab.draft), fluidsOf(lab.analysis.model)];
  const residual = (key: string, label: string, help: string): TemplateResult =>
    numberField(lab, `physical.${key}`, label, help, { range: [0, 0.5], automatic: 0 });
  return html`
    ${chooser}
    <p class="scales">${math(describeScales(lab.analysis.model.scales))}</p>
    ${deltaControl(lab)}
    ${numberField(lab, "physical.porosity", soil ? "θ_s" : "φ", soil ? "Water content when full." : "Porosity.", { range: [0.01, 0.6] })}
    ${soil ? numberField(lab, "physical.residualWetting", "θ_r", "Residual water content.", { range: [0, physical.porosity / 2], automatic: 0, terms: linear(physical.porosity) }) : residual("residualWetting", "S_w", `Residual saturation of the ${wetting}.`)}
    ${residual("residualNonWetting", "S_n", `Residual saturation of the ${other}.`)}
    ${text("wetting.density", "Density", `Of the ${wetting}: kg/m3, g/cm3 or lb/ft3.`)}
    ${text("wetting.viscosity", "Viscosity", `Of the ${wetting}: cP or Pa s.`)}
    ${lab.draft.flow?.richards ? nothing : text("nonWetting.density", "Density", `Of the ${other}. Either may be the heavier.`)}
    ${lab.draft.flow?.richards ? nothing : text("nonWetting.viscosity", "Viscosity", `Of the ${other}.`)}
    ${text("length", "L", "Reference length; x takes its unit.")}
    ${text("pressure", "p_ref", "What a curve value of 1 stands for.")}
    ${text("time", "Time unit", "s, min, h, day or year.")}
    ${text("relaxation", "Relaxation", "Dynamic capillarity, as in 100 Pa s.")}
  `;
}
