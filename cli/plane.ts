import { closeSync, openSync, writeSync } from "node:fs";
import { basename } from "node:path";
import { fullFraming } from "../formats/figure/framing.ts";
import { planeFigure } from "../formats/figure/plane.ts";
import { planeHeader, planeRows, vtkOf } from "../formats/plane.ts";
import { InputError, messageOf } from "../kernels/errors.ts";
import type { Model } from "../kernels/model/model.ts";
import type { Setup } from "../kernels/simulation/run.ts";
import type { Solution } from "../kernels/simulation/solution.ts";
import type { PlaneFields } from "../kernels/solvers/solver.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
import { pictureOf } from "../presentation/pixels/picture.ts";

export { describePlane } from "../presentation/sentences/planeSummary.ts";
export { planeHeader, planeRows };

export function figureOf(setup: Setup, t: number, plane: PlaneFields): ReturnType<typeof planeFigure> {
  const { model, plan } = setup;
  const reach = plan.halfLength;
  const solved = {
    model,
    plan,
    reach,
    theory: solveTheory(model),
    forecast: forecastOf(model, plan),
    framing: fullFraming(reach),
  };
  return planeFigure(solved, t, pictureOf(setup, plane));
}

/** Writes the last time to the file that was named. With several, each has a numbered file too, and a .series file lists those with their times. */
export class VtkSeries {
  private written = 0;

  constructor(
    private readonly model: Model,
    private readonly file: string,
  ) {
    if (!/\.vt[ki]$/i.test(file)) throw new InputError("--vtk", "must name a .vtk or a .vti file");
    this.write(file, []);
  }

  add({ plan }: Setup, { t, plane }: Solution): void {
    const count = this.model.scenario.times.length;
    const numbered = this.numbered(this.written++);
    for (const file of [...(count > 1 ? [numbered] : []), ...(this.written === count ? [this.file] : [])])
      if (plane) this.write(file, vtkOf(plan, t, plane, /i$/i.test(file)));
    if (count === 1 || this.written < count) return;
    // ParaView takes no time from a legacy file, but it does from this list.
    const files = this.model.scenario.times.map((time, n) => ({ name: basename(this.numbered(n)), time }));
    this.write(`${this.file}.series`, [JSON.stringify({ "file-series-version": "1.0", files })].values());
  }

  private numbered(n: number): string {
    return this.file.replace(/(?=\.vt.$)/i, `_${n}`);
  }

  private write(file: string, chunks: Iterable<string>): void {
    try {
      // With nothing to write, this only tries the path before the run, and leaves an old file as it is.
      const handle = openSync(file, Array.isArray(chunks) ? "a" : "w");
      for (const chunk of chunks) writeSync(handle, chunk);
      closeSync(handle);
    } catch (error) {
      throw new InputError("--vtk", `cannot be written: ${messageOf(error)}`);
    }
  }
}
