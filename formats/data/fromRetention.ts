import { InputError } from "../../kernels/errors.ts";
import { curveFromSpec, findCrossing } from "../../kernels/model/curves.ts";
import type { CurveSpec, Scenario } from "../../kernels/model/scenario.ts";
import { readQuantity } from "../../kernels/model/units.ts";
import { round } from "../../kernels/numbers.ts";
import type { BranchFit, RetentionFit, RetentionModel } from "../../kernels/model/retention.ts";
import { fitRetention } from "../../kernels/studies/fit.ts";
import { show } from "../../kernels/text.ts";
import {
  fromOneCurve,
  permeabilityField,
  withOpeningRun,
  type Imported,
  type ImportOptions,
} from "./options.ts";
import { readRetention } from "./retention.ts";

type FittedCurve = Extract<CurveSpec, { a: number }>;

/** At 20 °C. */
const WATER = { density: "998.2 kg/m3", viscosity: "1.002 cP" };
const AIR = { density: "1.2 kg/m3", viscosity: "0.0181 cP" };

function curveOf(model: RetentionModel, { alpha, n }: BranchFit): FittedCurve {
  const a = round(1 / alpha, 6);
  return model === "vanGenuchten"
    ? { type: model, a, m: round(1 - 1 / n, 6) }
    : { type: model, a, lambda: round(n, 6) };
}

function formulaOf(curve: FittedCurve): string {
  return curve.type === "vanGenuchten"
    ? `${curve.a}*(S^(-1/${curve.m})-1)^(1-${curve.m})`
    : `${curve.a}*S^(-1/${curve.lambda})`;
}

function fromTwoCurves(
  imbibition: FittedCurve,
  drainage: FittedCurve,
  notes: string[],
): Scenario["capillary"] {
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
    `The fitted wetting curve lies above the drying curve ${range}, so the drying curve serves for both there.`,
  );
  return {
    hysteresis: "play",
    imbibition: { type: "formula", p: `min(${formulaOf(imbibition)}, ${formulaOf(drainage)})` },
    drainage,
  };
}

/** Mualem's permeabilities go with van Genuchten's curve, and Burdine's exponent with Brooks and Corey's. */
function fluxOf(curve: FittedCurve): Scenario["flux"] {
  return curve.type === "vanGenuchten"
    ? { type: "mualem", m: curve.m }
    : { type: "corey", nw: round(Math.min(3 + 2 / curve.lambda, 20), 4), nn: 2 };
}

function porosityOf(fit: RetentionFit, saturation: boolean, options: ImportOptions, notes: string[]): number {
  if (options.porosity !== undefined) return options.porosity;
  if (!saturation) return round(fit.thetaS, 5);
  notes.push("The file gives no porosity, so 0.35 is assumed. It sets the time scale alone.");
  return 0.35;
}

/** Air and water in the soil that a retention table describes. */
export function importRetention(text: string, name: string, options: ImportOptions): Imported {
  const retention = readRetention(text, name);
  const notes = [...retention.notes];
  const written = options.unit ?? retention.unit;
  if (!written)
    throw new InputError(
      "unit",
      `${name} does not give the unit of its suction; name one, such as cm, m, hPa or kPa`,
    );
  const { unit } = readQuantity(written, "pressure", "unit");
  const model = options.model ?? "vanGenuchten";
  const fit = fitRetention(retention.points, model);
  const [drainage, imbibition] = [fit.drainage, fit.imbibition].map(
    (branch) => branch && curveOf(model, branch),
  );
  const main = (drainage ?? imbibition) as FittedCurve;
  const capillary =
    drainage && imbibition
      ? fromTwoCurves(imbibition, drainage, notes)
      : fromOneCurve(main, drainage ? "drainage" : "imbibition", options.ratio, notes);
  notes.push("The fluids are water and air at 20 °C.");
  if (!options.permeability)
    notes.push("The file gives no conductivity, so 100 cm/day is assumed. It sets the time scale alone.");
  const porosity = porosityOf(fit, retention.saturation, options, notes);
  const full = retention.saturation ? 1 : Math.max(porosity, round(fit.thetaS, 5));
  const scenario = withOpeningRun({
    version: 1,
    name: name.slice(0, 200),
    flux: fluxOf(main),
    capillary,
    physical: {
      ...permeabilityField(options.permeability ?? "100 cm/day"),
      porosity,
      residualWetting: round(fit.thetaR / full, 5),
      residualNonWetting: Math.max(Number((1 - fit.thetaS / full).toFixed(4)), 0),
      wetting: WATER,
      nonWetting: AIR,
      length: "1 cm",
      pressure: `1 ${unit}`,
      time: "s",
    },
  });
  return { scenario, notes, retention: { ...retention, fit, unit } };
}
