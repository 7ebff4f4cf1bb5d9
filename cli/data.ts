import { basename } from "node:path";
import { importData } from "../formats/data/import.ts";
import type { ImportOptions } from "../formats/data/options.ts";
import { readRetention } from "../formats/data/retention.ts";
import { writeJson } from "../formats/writeJson.ts";
import { InputError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/model.ts";
import { describeScales } from "../kernels/model/scales.ts";
import type { RetentionModel } from "../kernels/model/retention.ts";
import { fitRetention } from "../kernels/studies/fit.ts";
import { show } from "../kernels/text.ts";
import { print, readText, tell } from "./io.ts";
import { alignColumns } from "./table.ts";

const note = (text: string): string => `note: ${text}`;

export async function fit(file: string, options: { model: RetentionModel; json?: boolean }): Promise<void> {
  const { points, unit, notes } = readRetention(readText(file), file);
  const fitted = fitRetention(points, options.model);
  tell(...notes.map(note));
  if (options.json) return print(writeJson({ ...fitted, unit }));
  const branches = (["drainage", "imbibition"] as const).flatMap((name) => {
    const branch = fitted[name];
    const exponent = options.model === "vanGenuchten" ? "n" : "λ";
    return branch
      ? [
          [
            name,
            `α = ${show(branch.alpha, 5)} per ${unit ?? "unit of the file"}, ${exponent} = ${show(branch.n, 5)}`,
          ],
        ]
      : [];
  });
  return print(
    alignColumns([
      ["model", `${options.model}, ${points.length} points`],
      ["θ_r, θ_s", `${show(fitted.thetaR, 5)}, ${show(fitted.thetaS, 5)}`],
      ...branches,
      ["rmse", show(fitted.rmse)],
    ]),
  );
}

const FLAGS: Record<string, string> = {
  unit: "--unit",
  ratio: "--ratio",
  keyword: "--keyword",
  drainage: "--drainage",
  imbibition: "--imbibition",
  entryPressure: "--entry-pressure",
  "physical.permeability": "--permeability",
  "physical.conductivity": "--permeability",
  "physical.porosity": "--porosity",
};

export async function importFile(file: string, options: ImportOptions): Promise<void> {
  const text = readText(file);
  try {
    const { scenario, notes } = importData(text, basename(file), options);
    const { rock, scales } = buildModel(scenario);
    tell(...[...notes, ...rock.capillary.notes].map(note), describeScales(scales));
    await print(writeJson(scenario));
  } catch (error) {
    throw error instanceof InputError && Object.hasOwn(FLAGS, error.field)
      ? new InputError(FLAGS[error.field], error.reason)
      : error;
  }
}
