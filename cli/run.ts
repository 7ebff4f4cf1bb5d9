import { basename } from "node:path";
import { profileHeader, profileRows } from "../formats/csv.ts";
import { runOnCpu } from "../kernels/cpu/start.ts";
import { InputError } from "../kernels/errors.ts";
import { describeScales, withUnit } from "../kernels/model/scales.ts";
import { distanceFromProfile, distanceMeter, massError } from "../kernels/studies/distance.ts";
import { reachOf, reduce, type Reduced } from "../kernels/studies/reduce.ts";
import { describeDistances, describeTheory, warningsOf } from "../kernels/studies/verdict.ts";
import { show, showCount } from "../kernels/text.ts";
import { solveTheory } from "../kernels/theory/limit.ts";
import { print, readModel, readText, tell, writeText } from "./io.ts";
import { ProgressBar } from "./progress.ts";

export interface RunOptions {
  plot?: string;
  overlay?: string;
  quiet?: boolean;
}

export async function run(file: string, options: RunOptions): Promise<void> {
  if (options.plot !== undefined && !/\.svg$/i.test(options.plot))
    throw new InputError("--plot", "must name an .svg file");
  const model = readModel(file);
  const lengthUnit = model.scales.units?.length;
  const overlay =
    options.overlay === undefined
      ? undefined
      : (await import("../formats/data/profile.ts")).readProfile(
          readText(options.overlay),
          options.overlay,
          lengthUnit,
        );
  const running = runOnCpu(model);
  const { setup } = running;
  const { plan } = setup;
  const theory = solveTheory(model);
  const reach = reachOf(model, plan, theory);
  tell(
    ...[...warningsOf(model, plan, theory), ...(overlay?.notes ?? [])].map(
      (warning) => `warning: ${warning}`,
    ),
  );

  const bar = new ProgressBar("running");
  const profiles: Reduced[] = [];
  await print(profileHeader(model));
  try {
    for await (const snapshot of running.snapshots((t) =>
      options.quiet ? undefined : bar.update(t / model.endTime),
    )) {
      bar.clear();
      for (const chunk of profileRows(model, plan, theory, snapshot)) await print(chunk);
      if (options.plot) profiles.push(reduce(plan, snapshot, [-reach, reach]));
      if (!running.done || options.quiet) continue;
      const fromOverlay = overlay && distanceFromProfile(plan, snapshot.S, overlay);
      tell(
        model.scales.units ? describeScales(model.scales) : "",
        `${describeTheory(model, plan, theory, snapshot.t)} ${describeDistances(model, theory, distanceMeter(setup, theory)(snapshot))}`.trim(),
        fromOverlay === null ? `warning: ${options.overlay} lies outside the column.` : "",
        typeof fromOverlay === "number"
          ? `The run is ${withUnit(fromOverlay, lengthUnit)} from ${options.overlay}.`
          : "",
        `${showCount(plan.cells)} cells, ${showCount(running.solver.work.steps)} steps; mass balances to ${show(Math.abs(massError(setup, snapshot)), 2)}.`,
      );
    }
  } finally {
    bar.clear();
  }

  if (options.plot) {
    const { plotProfiles } = await import("./plot.ts");
    writeText(
      options.plot,
      plotProfiles(
        { model, plan, theory, reach },
        profiles,
        overlay && { ...overlay, name: basename(options.overlay ?? "") },
      ),
    );
  }
}
