import { basename } from "node:path";
import { columnName, profileHeader, profileRows } from "../formats/csv.ts";
import type { Figure } from "../formats/figure/figure.ts";
import { InputError, RunError } from "../kernels/errors.ts";
import { traps, type Model } from "../kernels/model/model.ts";
import { describeScales, withUnit } from "../kernels/model/scales.ts";
import {
  snapshotOf,
  trappedShare,
  trappedVolume,
  type Moment,
  type Snapshot,
} from "../kernels/run/moment.ts";
import { planRun, type Plan } from "../kernels/run/plan.ts";
import type { OnSlice, Run } from "../kernels/run/run.ts";
import type { Backend } from "../kernels/run/solver.ts";
import { runOnCpu } from "../kernels/start.ts";
import { distancesOf, massError } from "../kernels/studies/distance.ts";
import { reachOf, reduce, type Reduced } from "../kernels/studies/reduce.ts";
import {
  CAPILLARITY_RULES,
  capillarityRules,
  describeDistances,
  describeGap,
  describeTheory,
  warningsOf,
} from "../kernels/studies/verdict.ts";
import { show, showCount, showShare } from "../kernels/text.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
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
  check?: boolean;
  tolerance?: number;
  backend: Backend;
  quiet?: boolean;
}

/** A moment of a run, and whether it is at one of the scenario's times, and at the last. */
export interface Reached {
  run: Run;
  moment: Moment;
  landed: boolean;
  done: boolean;
}

const SHIFTED =
  "A layer that froze at the start, which the theory leaves out, shifts its shock: see predict --observed.";
const warn = (warnings: string[]): void => tell(...warnings.map((warning) => `warning: ${warning}`));

/** A run that gives up ends with its last good moment. */
async function* momentsOnCpu(
  model: Model,
  plan: Plan,
  onSlice: OnSlice,
  samples: number,
): AsyncGenerator<{ run: Run; moment: Moment }> {
  const run = runOnCpu(model, plan);
  try {
    for await (const moment of run.moments(onSlice, samples)) yield { run, moment };
  } catch (error) {
    if (error instanceof RunError && plan.mesh === "adaptive") yield { run, moment: await run.moment() };
    throw error;
  }
}

function summarise(
  { setup, solver }: Run,
  moment: Moment,
  account: string,
  plane: string,
  uncertainty?: number,
): void {
  const { model, plan } = setup;
  const { units } = model.scales;
  const forecast = forecastOf(model, plan);
  const distances = distancesOf(setup, moment);
  const shifted = distances.layerAt !== null && moment.t <= forecast.riemannUntil;
  const capillary = capillarityRules(model, plan, moment.t, distances);
  const verdict = [
    plane || (capillary ? CAPILLARITY_RULES : describeTheory(model, forecast, moment.t)),
    describeDistances(model, plan, distances, uncertainty),
    describeGap(model, plan, moment.t, distances),
    shifted && solveTheory(model).overshootOnset === null && SHIFTED,
    traps(model) && `The trapped volume is ${withUnit(trappedVolume(model, moment), units?.length, 4)}.`,
    traps(model) &&
      model.flow.ends === "driven" &&
      `That is ${showShare(trappedShare(model, moment), 3)} of the non-wetting fluid in the column.`,
  ];
  const where =
    plan.mesh === "adaptive" ? " of the adaptive mesh" : solver.backend === "gpu" ? " on the GPU" : "";
  tell(
    units ? describeScales(model.scales) : "",
    capillary ? account : "",
    verdict.filter(Boolean).join(" "),
    capillary ? "" : account,
    `${showCount(moment.grid.cells)}${plane && ` × ${showCount(plan.columns)}`} cells${where}, ${showCount(solver.work.steps)} steps; mass balances to ${show(Math.abs(massError(setup, moment)), 2)}.`,
  );
}

export async function run(file: string, options: RunOptions): Promise<void> {
  if (options.plot !== undefined && !/\.svg$/i.test(options.plot))
    throw new InputError("--plot", "must name an .svg file");
  if (options.tolerance !== undefined && !(options.tolerance > 0))
    throw new InputError("--tolerance", "must be above 0");
  const model = readModel(file);
  const plan = planRun(model, options.backend);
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
    const moments =
      gpu?.momentsOnGpu(
        model,
        chosen,
        (reason) => warn([gpu.fallbackNote(reason)]),
        onSlice,
        series?.samples,
      ) ?? momentsOnCpu(model, chosen, onSlice, series?.samples ?? 0);
    try {
      for await (const each of moments) yield { ...each, landed: each.run.landed, done: each.run.done };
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
  for await (const { run: running, moment, landed, done } of checked?.reached ?? start(plan)) {
    const rows = series?.add(running.setup, moment);
    if (!series?.header && series && !landed) continue;
    bar.clear();
    overlay?.see(moment);
    if (landed) vtk?.add(running.setup, moment);
    const snapshot = (): Snapshot =>
      snapshotOf({ model, plan }, whole ? moment : { ...moment, plane: undefined }, options.cells);
    const error = checked?.errors[model.scenario.times.indexOf(moment.t)];
    for (const chunk of rows ?? (whole?.planeRows ?? profileRows)(model, plan, snapshot()))
      await print(withColumn(chunk, error));
    if (options.plot && !rows) profiles.push(reduce(model, moment, [-reach, reach]));
    if (!done) continue;
    if (options.plot && moment.plane) image = whole?.figureOf(running.setup, moment.t, moment.plane);
    warn([...running.warnings, checked?.doubt ?? ""].filter(Boolean));
    if (options.quiet) continue;
    summarise(
      running,
      moment,
      series?.describe() ?? "",
      (moment.plane && plane?.describePlane(running.setup, moment.plane)) ?? "",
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
