import { fitTables } from "../formats/data/fitTables.ts";
import { importData } from "../formats/data/import.ts";
import { openData, openTogether, type Data } from "../formats/data/open.ts";
import { choiceAmong, type Fitted, type ImportOptions } from "../formats/data/options.ts";
import { TEXTURE_NAMES } from "../formats/data/textures.ts";
import { writeJson } from "../formats/writeJson.ts";
import { InputError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/validate.ts";
import { describeScales } from "../kernels/model/scales.ts";
import { show, showWithError } from "../kernels/text.ts";
import { includedSource, namedSource, sourcesUnder } from "./files.ts";
import { print, tell } from "./io.ts";
import { alignColumns } from "./table.ts";

const FLAGS: Record<string, string> = {
  ...Object.fromEntries(
    [
      "unit",
      "ratio",
      "keyword",
      "drainage",
      "imbibition",
      "sheet",
      "sample",
      "pressure",
      "texture",
      "file",
    ].map((name) => [name, `--${name}`]),
  ),
  entryPressure: "--entry-pressure",
  "physical.permeability": "--permeability",
  "physical.conductivity": "--permeability",
  "physical.porosity": "--porosity",
};

/** Runs a command, and names the flag in any error that is about one. */
async function withFlags(command: () => Promise<void>): Promise<void> {
  try {
    await command();
  } catch (error) {
    throw error instanceof InputError && Object.hasOwn(FLAGS, error.field)
      ? new InputError(FLAGS[error.field], error.reason)
      : error;
  }
}

const note = (text: string): string => `note: ${text}`;
function open(file: string, wanted?: string): Promise<Data> {
  const sources = sourcesUnder(file);
  return sources ? openTogether(sources, wanted) : openData(namedSource(file), includedSource, wanted);
}

function report({ fit, points, unit }: Fitted): string {
  const errors = fit.standardErrors;
  const value = (x: number, error?: number): string => showWithError(x, error, 5);
  const branches = (["drainage", "imbibition"] as const).flatMap((name) => {
    const [shape, error] = [fit[name], errors?.[name]];
    if (!shape) return [];
    const parts = [
      `α = ${value(shape.alpha, error?.alpha)} per ${unit ?? "unit of the file"}`,
      `${fit.model === "vanGenuchten" ? "n" : "λ"} = ${value(shape.n, error?.n)}`,
      shape.thetaS !== undefined && `θ_s = ${value(shape.thetaS, error?.thetaS)}`,
    ];
    return [[name, parts.filter(Boolean).join(", ")]];
  });
  return alignColumns([
    ["model", `${fit.model}, ${points.length} points`],
    ["θ_r, θ_s", `${value(fit.thetaR, errors?.thetaR)}, ${value(fit.thetaS, errors?.thetaS)}`],
    ...branches,
    ["rmse", show(fit.rmse)],
    ["±", errors ? "one standard error" : "the points are too few for standard errors"],
  ]);
}

export function fit(file: string, options: ImportOptions & { json?: boolean }): Promise<void> {
  return withFlags(async () => {
    const data = await open(file);
    if (data.kind !== "tables")
      throw new InputError(
        file,
        `is ${data.kind === "deck" ? "a deck, whose tables need" : "a project, whose soils need"} no fit; use import`,
      );
    const fitted = fitTables(data, options);
    tell(...fitted.notes.map(note));
    await print(options.json ? writeJson({ ...fitted.fit, unit: fitted.unit }) : report(fitted));
  });
}

export function importFile(
  file: string | undefined,
  options: ImportOptions & { texture?: string; file?: string },
): Promise<void> {
  return withFlags(async () => {
    if ((file === undefined) === (options.texture === undefined))
      throw new InputError(
        "import",
        `give either a file or --texture, which takes ${TEXTURE_NAMES.join(", ")}`,
      );
    const data: Data =
      file === undefined
        ? { kind: "texture", name: choiceAmong(options.texture ?? "", TEXTURE_NAMES, "texture") }
        : await open(file, options.file);
    const { scenario, notes } = importData(data, options);
    const { rock, scales } = buildModel(scenario);
    tell(...[...notes, ...rock.capillary.notes].map(note), describeScales(scales));
    await print(writeJson(scenario));
  });
}
