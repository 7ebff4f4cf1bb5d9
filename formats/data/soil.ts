import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import type { BranchFit, RetentionCurves, RetentionModel } from "../../kernels/physics/retention/fitted.ts";
import { CURVES } from "../../kernels/physics/retention/index.ts";
import { curveFromSpec, findCrossing } from "../../kernels/physics/retention/mainCurves.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import { AIR, WATER } from "../../kernels/scenario/fluids.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { readQuantity } from "../../kernels/scenario/units.ts";
import { show } from "../../kernels/text.ts";
import { fitTables } from "./fitTables.ts";
import type { Tables } from "./open.ts";
import { wetOverMoist, withOpeningRun } from "./opening.ts";
import {
  type Fitted,
  type FittedCurve,
  fromOneCurve,
  type Imported,
  type ImportOptions,
  permeabilityField,
} from "./options.ts";
import { TEXTURES, type TextureName } from "./textures.ts";

type Permeabilities = Exclude<Scenario["flux"], { type: "formula" }>;
function curveOf(model: RetentionModel, { alpha, n }: BranchFit): FittedCurve {
  const shape = Object.entries(CURVES[model].fit.parameters(n)).map(([key, value]) => [
    key,
    round(Number(value), 6),
  ]);
  return { type: model, a: round(1 / alpha, 6), ...Object.fromEntries(shape) } as FittedCurve;
}

function fromTwoCurves(
  wetting: FittedCurve,
  drainage: FittedCurve,
  trapping: number,
  notes: string[],
): Scenario["capillary"] {
  const imbibition = trapping > 0 ? { ...wetting, end: round(1 - trapping, 6) } : wetting;
  const { at, forgiven } = findCrossing(
    curveFromSpec(imbibition, "imbibition"),
    curveFromSpec(drainage, "drainage"),
  );
  if (forgiven) return { hysteresis: "play", imbibition, drainage };
  const range = `from S = ${show(at[0], 2)} to ${show(at[at.length - 1], 2)}`;
  if (at.length > 900)
    throw new InputError(
      "wetting curve",
      `lies above the drying curve ${range}; are the two names exchanged?`,
    );
  notes.push(
    `The fitted wetting curve lies above the drying curve ${range}, so the drying curve serves for both there. A fit that cannot cross is offered (--no-crossing).`,
  );
  return { hysteresis: "play", imbibition, drainage, crossing: true };
}

/** A table's own permeabilities over the fitted mobile range, at whose ends one phase stops. */
function measuredFlux(
  rows: NonNullable<Soil["permeabilities"]>,
  { thetaR, thetaS }: RetentionCurves,
): Extract<Scenario["flux"], { type: "table" }> {
  const inside = rows
    .map((row) => ({ ...row, S: round((row.theta - thetaR) / (thetaS - thetaR), 6) }))
    .filter(({ S }, n, all) => S > 0 && S < 1 && S !== all[n - 1]?.S);
  const all = [{ S: 0, kw: 0, kn: rows[0].kn }, ...inside, { S: 1, kw: rows[rows.length - 1].kw, kn: 0 }];
  return {
    type: "table",
    S: all.map(({ S }) => S),
    kw: all.map(({ kw }) => kw),
    kn: all.map(({ kn }) => kn),
  };
}

/** The scenario with both its curves lowered. */
function lowered(scenario: Scenario, offset: number): Scenario {
  const fields = (["drainage", "imbibition"] as const).flatMap((name) => {
    const curve = scenario.capillary[name];
    return curve && "a" in curve ? [[`capillary.${name}.offset`, offset]] : [];
  });
  return withFields(scenario, Object.fromEntries(fields));
}

function fluxOf(curve: FittedCurve, { curves, l, permeabilities }: Soil): Permeabilities {
  if (permeabilities) return measuredFlux(permeabilities, curves);
  const family = CURVES[curve.type];
  const { name, parameters } = family.permeability;
  return {
    type: name,
    ...family.permeabilityFor(curve),
    ...("l" in parameters && l !== undefined && { l }),
  } as Permeabilities;
}

interface Soil extends Pick<Fitted, "l" | "permeabilities"> {
  name: string;
  model: RetentionModel;
  curves: RetentionCurves;
  /** Of suction. */
  unit: string;
  /** Whether the curves are of saturation, and so say nothing of porosity. */
  saturation: boolean;
}

/** Air and water in a soil. */
function scenarioOf(soil: Soil, options: ImportOptions, notes: string[]): Scenario {
  const { name, model, curves, unit, saturation } = soil;
  const { thetaR, thetaS } = curves;
  const [drainage, imbibition] = [curves.drainage, curves.imbibition].map(
    (branch) => branch && curveOf(model, branch),
  );
  const main = (drainage ?? imbibition) as FittedCurve;
  const trapping = Number(((thetaS - (curves.imbibition?.thetaS ?? thetaS)) / (thetaS - thetaR)).toFixed(5));
  if (trapping > 0)
    notes.push(
      `Rewetting entraps air in up to ${show(trapping)} of the mobile range, which is the scenario's trapping.`,
    );
  const capillary =
    drainage && imbibition
      ? fromTwoCurves(imbibition, drainage, trapping, notes)
      : fromOneCurve(main, drainage ? "drainage" : "imbibition", options.ratio, notes);
  notes.push("The fluids are water and air at 20 °C.");
  if (!options.permeability)
    notes.push("The file gives no conductivity, so 100 cm/day is assumed. It sets the time scale alone.");
  if (saturation && options.porosity === undefined)
    notes.push("The file gives no porosity, so 0.35 is assumed. It sets the time scale alone.");
  const porosity = options.porosity ?? (saturation ? 0.35 : round(thetaS, 5));
  const full = saturation ? 1 : Math.max(porosity, round(thetaS, 5));
  const fluids = {
    version: 1,
    name: name.slice(0, 200),
    flux: { ...fluxOf(main, soil), ...(trapping > 0 && { trapping }) },
    capillary,
    physical: {
      ...permeabilityField(options.permeability ?? "100 cm/day"),
      porosity,
      residualWetting: round(thetaR / full, 5),
      residualNonWetting: Math.max(Number((1 - thetaS / full).toFixed(4)), 0),
      ...(full === porosity && { waterContent: true }),
      wetting: WATER,
      nonWetting: AIR,
      length: "1 cm",
      pressure: `1 ${unit}`,
      time: "s",
    },
  } satisfies Partial<Scenario>;
  const { suction, ...initial } = wetOverMoist(fluids);
  notes.push(
    `The run starts with ${initial.top === 1 ? "saturated" : "rewetted"} soil over soil that was wetted to a suction of ${suction} ${unit.replace("H2O", "")}.`,
  );
  return withOpeningRun(fluids, initial);
}

export function importRetention(tables: Tables, options: ImportOptions): Imported {
  const fitted = fitTables(tables, options);
  const { fit, saturation, choices } = fitted;
  const written = fitted.unit;
  if (!written)
    throw new InputError(
      "unit",
      `${tables.name} does not give the unit of its suction; name one, such as cm, m, hPa or kPa`,
    );
  const { unit } = readQuantity(written, "pressure", "unit");
  const name = choices.sample.among.length > 1 ? `${tables.name}, ${choices.sample.chosen}` : tables.name;
  const notes = [...fitted.notes];
  if (fitted.permeabilities) notes.push("The relative permeabilities are the table's own.");
  const permeability = options.permeability ?? fitted.conductivity;
  const scenario = scenarioOf(
    { ...fitted, name, model: fit.model, curves: fit, unit, saturation },
    { ...options, permeability },
    notes,
  );
  return {
    scenario: fit.offset ? lowered(scenario, fit.offset) : scenario,
    read: fitted.read,
    notes,
    retention: { ...fitted, unit },
  };
}

/** A typical soil, for those who have no data. */
export function importTexture(texture: TextureName, options: ImportOptions): Imported {
  const [thetaR, thetaS, alpha, n, conductivity] = TEXTURES[texture];
  const { ratio = 2, permeability = `${conductivity} cm/day` } = options;
  if (!(ratio >= 1)) throw new InputError("ratio", `is p_d/p_i and must be 1 or more, not ${ratio}`);
  const description =
    `Carsel and Parrish's (1988) ${texture}: θ_r = ${thetaR}, θ_s = ${thetaS}, α = ${alpha} per cm, n = ${n}, ${conductivity} cm/day. ` +
    (ratio === 2
      ? "Wetting has twice that α, after Kool and Parker (1987)."
      : `Wetting has ${ratio} times that α.`);
  const notes = [description];
  const curves = { thetaR, thetaS, drainage: { alpha, n }, imbibition: { alpha: ratio * alpha, n } };
  const soil = {
    name: `Air and water in ${texture}`,
    model: "vanGenuchten",
    curves,
    unit: "cmH2O",
    saturation: false,
  } as const;
  return {
    scenario: { ...scenarioOf(soil, { ...options, permeability }, notes), description },
    read: [],
    notes,
  };
}
