import { importData } from "../formats/data/import.ts";
import { openData, openTogether } from "../formats/data/open.ts";
import type { ImportOptions } from "../formats/data/options.ts";
import { bytesOf, startOf } from "../formats/data/source.ts";
import { decodeText, utf16Of } from "../formats/decode.ts";
import { readJson } from "../formats/readJson.ts";
import type { Context } from "../formats/results/quantity.ts";
import { buildModel } from "../kernels/model/build.ts";
import { includedSource, namedSource, sourcesUnder } from "./files.ts";
import { tellRead } from "./flags.ts";
import { tell } from "./io.ts";

interface Opened extends Pick<Context, "model" | "faces" | "project"> {
  /** Whether the lab chose its column, as it does for a rock alone. */
  chosen?: boolean;
}

/** A scenario, or anything that `import` takes. What was read of that is told, if `telling`. */
export async function openScenario(
  file: string,
  options: ImportOptions = {},
  telling = true,
): Promise<Opened> {
  const sources = sourcesUnder(file);
  const source = sources ? null : namedSource(file);
  const start = source && (await startOf(source, 2000));
  const isJson =
    start && /^\s*(\/\/.*\s+|\/\*[^]*?\*\/\s*)*\{/.test(new TextDecoder(utf16Of(start)).decode(start));
  if (source && (isJson || /\.json$/i.test(file)))
    return { model: buildModel(readJson(decodeText(await bytesOf(source), file), file)) };
  const data = await (source ? openData(source, includedSource) : openTogether(sources ?? []));
  const imported = importData(data, options);
  if (telling) {
    tell(`${file}:`);
    tellRead(imported);
  }
  const { scenario, faces } = imported;
  const project = data.kind === "hydrus" ? data : undefined;
  return { model: buildModel(scenario), faces, project, chosen: !project && !faces };
}
