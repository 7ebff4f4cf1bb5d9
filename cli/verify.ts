import { writeDeck } from "../formats/deck/export.ts";
import { openResult } from "../formats/results/open.ts";
import type { Quantity } from "../formats/results/quantity.ts";
import {
  distanceTable,
  orderFigure,
  pictureFigure,
  seriesTable,
  shockTable,
} from "../formats/verification.ts";
import { writeJson } from "../formats/writeJson.ts";
import { runNameOf } from "../kernels/analysis/verification/placement.ts";
import type { Result, Verification } from "../kernels/analysis/verification/report.ts";
import { columnOf } from "../kernels/discretisation/plan.ts";
import { InputError } from "../kernels/errors.ts";
import type { Model } from "../kernels/model/model.ts";
import { LIMITS } from "../kernels/scenario/limits.ts";
import { withUnit } from "../kernels/scenario/scales.ts";
import { show } from "../kernels/text.ts";
import { verify as verifyResults } from "../presentation/verification.ts";
import { includedSource, namedSource } from "./files.ts";
import { tellRead, withColumns, withFlags } from "./flags.ts";
import { print, tell, writeText } from "./io.ts";
import { openScenario } from "./openScenario.ts";
import { ProgressBar } from "./progress.ts";
import { textOf } from "./table.ts";

interface VerifyOptions {
  json?: boolean;
  tolerance?: number;
  plot?: string;
  quantity?: Quantity;
  sheet?: string;
  column?: string[];
  positions?: string;
  average?: boolean;
  without?: string;
  keyword?: string;
}

function report(model: Model, verification: Verification): string {
  const { reference, conclusion } = verification;
  const own = reference
    ? ` The run's own error is under ${withUnit(reference.error, model.scales.units?.length, 2)}.`
    : "";
  return `${textOf(distanceTable(model, verification))}${textOf(shockTable(model, verification))}${textOf(seriesTable(verification))}${conclusion}${own}\n`;
}

/** The largest distance of the finest mesh. The coarser ones are there for the order. */
function worstOf({ files }: Verification): number {
  const finest = Math.min(...files.map(({ dx }) => dx));
  const distances = files.flatMap(({ dx, distances }) => (dx < 1.02 * finest ? distances : []));
  return Math.max(...distances.map(({ run, limit }) => run ?? limit ?? Infinity));
}

export function verify(file: string, files: string[], options: VerifyOptions): Promise<void> {
  return withFlags(async () => {
    const { tolerance, plot } = options;
    if (plot !== undefined && !/\.svg$/i.test(plot)) throw new InputError("--plot", "must name an .svg file");
    if (tolerance !== undefined && !(tolerance > 0)) throw new InputError("--tolerance", "must be above 0");
    if (new Set(files.map(runNameOf)).size > LIMITS.comparedFiles || files.length > LIMITS.times)
      throw new InputError("files", `are more than the limit of ${LIMITS.comparedFiles}`);
    const { without, keyword } = options;
    const { chosen, ...opened } = await openScenario(file, { without, keyword });
    if (chosen)
      throw new InputError(
        file,
        "gives a rock, but no column of 1 × 1 × N cells to compare results in; import it, give the scenario the solver's length, start and times, and verify against that",
      );
    const { model } = opened;
    const reading = { ...withColumns(options), ...opened, ...columnOf(model) };
    const results: Result[] = [];
    for (const name of files) {
      const result = await openResult(namedSource(name), name, includedSource, reading);
      tell(`${name}:`);
      tellRead(result);
      results.push(result);
    }
    const bar = new ProgressBar("refining");
    const { verification, picture } = await verifyResults(model, results, bar.update).finally(() =>
      bar.clear(),
    );
    tell(...verification.warnings.map((warning) => `warning: ${warning}`));
    await print(options.json ? writeJson(verification) : report(model, verification));
    if (!picture) {
      if (plot === undefined && tolerance === undefined) return;
      throw new InputError(plot ? "--plot" : "--tolerance", "needs a file of profiles");
    }
    const figure =
      verification.files.length > 1 ? orderFigure(model, verification) : pictureFigure(model, picture);
    if (plot) writeText(plot, (await import("./plot.ts")).plotFigure(model, figure));
    if (tolerance === undefined || worstOf(verification) <= tolerance) return;
    tell(`error: the distance ${show(worstOf(verification))} is above the tolerance of ${show(tolerance)}`);
    process.exitCode = 1;
  });
}

export function exportDeck(file: string, { cells }: { cells?: number }): Promise<void> {
  return withFlags(async () => print(writeDeck((await openScenario(file)).model, cells)));
}
