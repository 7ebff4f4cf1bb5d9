import { basename } from "node:path";
import { columnName, profileHeader, profileRows } from "../formats/csv.ts";
import type { Figure } from "../formats/figure/figure.ts";
import { distancesOf, massError } from "../kernels/analysis/distance.ts";
import { type Plan, planRun } from "../kernels/discretisation/plan.ts";
import { InputError, RunError } from "../kernels/errors.ts";
import { traps } from "../kernels/model/model.ts";
import { withUnit } from "../kernels/scenario/scales.ts";
import type { Run } from "../kernels/simulation/run.ts";
import {
  type Snapshot,
  snapshotOf,
  type Solution,
  trappedShare,
  trappedVolume,
} from "../kernels/simulation/solution.ts";
import { runOnCpu } from "../kernels/simulation/start.ts";
import type { Backend } from "../kernels/solvers/solver.ts";
import { show, showCount, showShare } from "../kernels/text.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import { lapses, solveTheory } from "../kernels/theory/theory.ts";
import { reachOf, reduce, type Reduced } from "../presentation/pixels/reduce.ts";
import { allDoubts, describeTheory } from "../presentation/sentences/course.ts";
import { CAPILLARITY_RULES, capillarityRules, describeGap } from "../presentation/sentences/gap.ts";
import { theoryDoubts } from "../presentation/sentences/limit.ts";
import { describeFronts, describeOrigin } from "../presentation/sentences/observed.ts";
import { describeDistances, warningsOf } from "../presentation/sentences/verdict.ts";
import { describeScales } from "../presentation/terms.ts";
import type { Reached } from "./check.ts";
import { print, readModel, tell, writeText } from "./io.ts";
import { ProgressBar } from "./progress.ts";

export interface RunOptions {
  plot?: string;
  overlay?: string;
  sheet?: string;
  column?: string[];
  cells?: boolean;
  balance?: boolean;
  depths?: string;
  mean?: boolean;
  vtk?: string;
  observed?: boolean;
  check?: boolean;
  tolerance?: number;
  backend: Backend;
  quiet?: boolean;
}

const SHIFTED =
  "A layer that froze at the start, which the theory leaves out, shifts its shock: see --observed.";
const warn = (warnings: string[]): void => tell(...warnings.map((warning) => `warning: ${warning}`));

function summarise(
  { setup, solver }: Run,
  solution: Solution,
  account: string,
  plane: string,
  uncertainty?: number,
): void {
  const { model, plan } = setup;
  const { units } = model.scales;
  const forecast = forecastOf(model, plan);
  const distances = distancesOf(setup, solution);
  const shifted = distances.layerAt !== null && solution.t <= forecast.riemannUntil;
  const capillary = capillarityRules(model, plan, solution.t, distances);
  const verdict = [
    plane || (capillary ? CAPILLARITY_RULES : describeTheory(model, forecast, solution.t)),
    describeDistances(model, plan, distances, uncertainty),
    describeGap(model, plan, solution.t, distances),
    shifted && !lapses(solveTheory(model)) && SHIFTED,
    describeOrigin(model, describeFronts(model, forecast, solution.t) !== ""),
    ...allDoubts(model, forecast, plan).filter((doubt) => !theoryDoubts(model).includes(doubt)),
    traps(model) && `The trapped volume is ${withUnit(trappedVolume(model, solution), units?.length, 4)}.`,
    traps(model) &&
      model.flow.ends === "driven" &&
      `That is ${showShare(trappedShare(model, solution), 3)} of the non-wetting fluid in the column.`,
  ];
  const where =
    plan.mesh === "adaptive" ? " of the adaptive mesh" : solver.backend === "gpu" ? " on the GPU" : "";
  tell(
    units ? describeScales(model.scales) : "",
    capillary ? account : "",
    verdict.filter(Boolean).join(" "),
    capillary ? "" : account,
    `${showCount(solution.grid.cells)}${plane && ` × ${showCount(plan.columns)}`} cells${where}, ${showCount(solver.work.steps)} steps; mass balances to ${show(Math.abs(massError(setup, solution)), 2)}.`,
  );
}

export async function run(file: string, options: RunOptions): Promise<void> {
  if (options.plot !== undefined && !/\.svg$/i.test(options.plot))
    throw new InputError("--plot", "must name an .svg file");
  if (options.tolerance !== undefined && !(options.tolerance > 0))
    throw new InputError("--tolerance", "must be above 0");
  const given = readModel(file);
  const plan = planRun(given, options.backend);
  const model = options.observed ? (await import("../kernels/analysis/observe.ts")).observe(given) : given;
  if (options.vtk !== undefined && !model.plane)
    throw new InputError("--vtk", "is for a scenario with a plane");
  if (options.cells && model.plane)
    throw new InputError("--cells", "is for a column; a plane prints its own cells anyway");
  const plane = model.plane ? await import("./plane.ts") : undefined;
  const vtk = plane && options.vtk !== undefined ? new plane.VtkSeries(model, options.vtk) : undefined;
  /** What prints every cell of a plane. */
  const whole = options.mean ? undefined : plane;
  const overlay =
    options.overlay === undefined
      ? undefined
      : await (await import("./overlay.ts")).Overlay.open(options.overlay, { model, plan }, options);
  const series =
    options.balance || options.depths !== undefined || model.flow.ends === "driven"
      ? new (await import("./series.ts")).Series(model, plan, options)
      : undefined;
  const gpu = options.backend === "gpu" ? await import("./gpu.ts") : undefined;
  await gpu?.requireGpu();
  const theory = solveTheory(model);
  const reach = reachOf(model, plan, theory);
  warn(warningsOf(model, plan));

  const bar = new ProgressBar("running");
  const onSlice = (t: number): void => (options.quiet ? undefined : bar.update(t / model.endTime));
  async function* start(chosen: Plan): AsyncGenerator<Reached> {
    const run = gpu ? (await gpu.runWithFallback(model, chosen)).run : runOnCpu(model, chosen);
    const reached = (solution: Solution): Reached => ({ run, solution, landed: run.landed, done: run.done });
    let told: string | undefined;
    try {
      for await (const solution of run.solutions(onSlice, series?.samples)) {
        if (gpu && run.solver.handover && !told) warn([gpu.fallbackNote((told = run.solver.handover))]);
        yield reached(solution);
      }
    } catch (error) {
      // A run that gives up ends with its last good solution.
      if (error instanceof RunError && chosen.mesh === "adaptive") yield reached(await run.solution());
      throw error;
    } finally {
      bar.clear();
    }
  }
  const checked =
    options.check || options.tolerance
      ? await (await import("./check.ts")).checkedRun(start, plan, options)
      : undefined;
  const profiles: Reduced[] = [];
  let image: Figure | undefined;
  const withColumn = (rows: string, cell: string | number | undefined): string =>
    checked && !series?.header ? rows.replaceAll("\n", `,${cell}\n`) : rows;
  const header = series?.header ?? whole?.planeHeader(model) ?? profileHeader(model, options.cells);
  await print(withColumn(header, columnName("error", model.scales.units?.length)));
  for await (const { run: running, solution, landed, done } of checked?.reached ?? start(plan)) {
    const rows = series?.add(running.setup, solution);
    if (!series?.header && series && !landed) continue;
    bar.clear();
    overlay?.see(solution);
    if (landed) vtk?.add(running.setup, solution);
    const snapshot = (): Snapshot =>
      snapshotOf({ model, plan }, whole ? solution : { ...solution, plane: undefined }, options.cells);
    const error = checked?.errors[model.scenario.times.indexOf(solution.t)];
    for (const chunk of rows ?? (whole?.planeRows ?? profileRows)(model, plan, snapshot()))
      await print(withColumn(chunk, error));
    if (options.plot && !rows) profiles.push(reduce(model, solution, [-reach, reach]));
    if (!done) continue;
    if (options.plot && solution.plane) image = whole?.figureOf(running.setup, solution.t, solution.plane);
    warn([...running.warnings, checked?.doubt ?? ""].filter(Boolean));
    if (options.quiet) continue;
    summarise(
      running,
      solution,
      series?.describe() ?? "",
      (solution.plane && plane?.describePlane(running.setup, solution.plane)) ?? "",
      checked?.uncertainties.at(-1),
    );
    if (checked) tell(`${checked.line}.`);
    if (overlay) tell(await overlay.describe());
  }

  if (!options.plot) return;
  const { plotFigure, plotProfiles } = await import("./plot.ts");
  const figure = series?.header ? series.figure() : image;
  if (figure) return writeText(options.plot, plotFigure(model, figure));
  writeText(
    options.plot,
    plotProfiles(
      { model, plan, theory, forecast: forecastOf(model, plan), reach },
      profiles,
      overlay && { ...overlay.profile, name: basename(options.overlay ?? "") },
    ),
  );
}
