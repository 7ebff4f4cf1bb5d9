import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { correlationTable, lawTable, misfitTable, parameterTable } from "../formats/calibration.ts";
import { experimentOf } from "../formats/hydrus/experiment.ts";
import { openLog } from "../formats/measurements/table.ts";
import type { Quantity } from "../formats/results/quantity.ts";
import { writeJson } from "../formats/writeJson.ts";
import type { Best } from "../kernels/analysis/calibration/calibrate.ts";
import type { Outcome, Runner } from "../kernels/analysis/calibration/objective.ts";
import { fieldProblem, type Problem } from "../kernels/analysis/calibration/problem.ts";
import type { Series } from "../kernels/analysis/measurements/series.ts";
import { columnOf } from "../kernels/discretisation/plan.ts";
import { InputError, RunError } from "../kernels/errors.ts";
import { poolOf } from "../kernels/pool.ts";
import { calibrated } from "../presentation/calibration.ts";
import { namedSource } from "./files.ts";
import { tellRead, withColumns, withFlags } from "./flags.ts";
import { print, tell, wholeOption, writeText } from "./io.ts";
import { openScenario } from "./openScenario.ts";
import { ProgressBar } from "./progress.ts";
import { textOf } from "./table.ts";

interface Options {
  free?: string[];
  laws?: boolean;
  json?: boolean;
  out?: string;
  jobs?: string;
  start?: string;
  without?: string;
  quantity?: Quantity;
  sheet?: string;
  column?: string[];
}

async function problemOf(file: string, files: string[], options: Options): Promise<Problem> {
  const { free, without } = options;
  const { model, project } = await openScenario(file, { without }, files.length > 0);
  const series: Series[] = [];
  for (const name of files) {
    const readings = await openLog(namedSource(name), { ...withColumns(options), model, ...columnOf(model) });
    tell(`${name}:`);
    tellRead(readings);
    series.push(...readings.series);
  }
  if (files.length === 0 && !project?.texts["FIT.IN"])
    throw new InputError("data", "are missing; give a file of readings, or a HYDRUS project with FIT.IN");
  if (!project) return fieldProblem(model.scenario, series, free ?? []);
  const { problem, notes } = experimentOf(project, {
    free,
    without,
    series: files.length > 0 ? series : undefined,
  });
  if (files.length === 0) tellRead({ read: [], notes });
  return problem;
}

export function calibrate(file: string, files: string[], options: Options): Promise<void> {
  return withFlags(async () => {
    const jobs =
      options.jobs === undefined ? availableParallelism() : wholeOption(options.jobs, "--jobs", 1, 1024);
    const problem = await problemOf(file, files, options);
    const script = new URL(/* @vite-ignore */ "./calibrationWorker.js", import.meta.url);
    const pool = poolOf(jobs, () => new Worker(script, { workerData: problem.series }));
    const interrupt = new AbortController();
    const run: Runner = (scenario) =>
      pool.lend(async (worker) => {
        worker.postMessage(scenario);
        return (await once(worker, "message", interrupt))[0] as Outcome;
      });
    const bar = new ProgressBar("fitting");
    let best: Best | null = null;
    const stop = (): void => interrupt.abort();
    process.once("SIGINT", stop);
    try {
      const { calibration } = await calibrated(problem, options.laws ?? false, run, (progress) => {
        best = progress.best ?? best;
        void bar.update(progress.share);
      }).finally(() => bar.clear());
      tell(...calibration.warnings.map((warning) => `warning: ${warning}`));
      const tables = [lawTable, parameterTable, correlationTable, misfitTable].map((table) =>
        textOf(table(calibration)),
      );
      await print(
        options.json ? writeJson(calibration) : `${tables.join("")}It took ${calibration.runs} runs.\n`,
      );
      if (options.out) writeText(options.out, writeJson(calibration.scenario));
    } catch (error) {
      if (!interrupt.signal.aborted) throw error;
      const kept = (best as Best | null)?.scenario;
      if (kept && options.out) writeText(options.out, writeJson(kept));
      else if (kept) await print(writeJson(kept));
      throw new RunError(
        `The fit was interrupted${kept ? `. The best scenario so far is in ${options.out ?? "the output"}` : ""}.`,
      );
    } finally {
      process.off("SIGINT", stop);
      interrupt.abort();
      for (const worker of pool.workers) void worker.terminate();
    }
  });
}
