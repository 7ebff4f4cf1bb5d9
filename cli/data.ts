import { fitTables } from "../formats/data/fitTables.ts";
import { importData } from "../formats/data/import.ts";
import { openData, openTogether, type Data } from "../formats/data/open.ts";
import { choiceAmong, type Fitted, type ImportOptions } from "../formats/data/options.ts";
import { TEXTURE_NAMES } from "../formats/data/textures.ts";
import { writeJson } from "../formats/writeJson.ts";
import { InputError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import { CURVES } from "../kernels/physics/retention/index.ts";
import { show, showWithError } from "../kernels/text.ts";
import { describeScales } from "../presentation/terms.ts";
import { includedSource, namedSource, sourcesUnder } from "./files.ts";
import { tellRead, withColumns, withFlags } from "./flags.ts";
import { print, tell } from "./io.ts";
import { alignColumns } from "./table.ts";

type Options = ImportOptions & { column?: string[] };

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
      `${CURVES[fit.model].fit.symbol} = ${value(shape.n, error?.n)}`,
      shape.thetaS !== undefined && `θ_s = ${value(shape.thetaS, error?.thetaS)}`,
    ];
    return [[name, parts.filter(Boolean).join(", ")]];
  });
  const quality = [
    ["rmse", show(fit.rmse)],
    ["±", errors ? "one standard error" : "the points are too few for standard errors"],
  ];
  return alignColumns([
    ["model", `${fit.model}, ${points.length > 0 ? `${points.length} points` : "as listed"}`],
    ["θ_r, θ_s", `${value(fit.thetaR, errors?.thetaR)}, ${value(fit.thetaS, errors?.thetaS)}`],
    ...branches,
    ...(points.length > 0 ? quality : []),
  ]);
}

export function fit(file: string, options: Options & { json?: boolean }): Promise<void> {
  return withFlags(async () => {
    const data = await open(file);
    if (data.kind !== "tables")
      throw new InputError(
        file,
        `is ${data.kind === "deck" ? "a deck, whose tables need" : "a project, whose soils need"} no fit; use import`,
      );
    const fitted = fitTables(data, withColumns(options));
    tellRead(fitted);
    await print(
      options.json
        ? writeJson({ ...fitted.fit, unit: fitted.unit, conductivity: fitted.conductivity, l: fitted.l })
        : report(fitted),
    );
  });
}

export function importFile(
  file: string | undefined,
  options: Options & { texture?: string; file?: string },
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
    const { scenario, read, notes } = importData(data, withColumns(options));
    const { rock, scales } = buildModel(scenario);
    tellRead({ read, notes: [...notes, ...rock.capillary.notes] });
    tell(describeScales(scales));
    await print(writeJson(scenario));
  });
}
